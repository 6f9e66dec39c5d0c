package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// A line is one line of the file, in UTF-8 and without its end.
type line struct {
	text    string
	number  int
	ended   bool // false only for a last line that has no line end
	guessed bool // it was not UTF-8, and was taken as Windows-1252
}

// lineReader yields the lines of a file in any common encoding.
type lineReader struct {
	scanner  *bufio.Scanner
	limit    int
	number   int
	searched int // bytes of the current line that are known to hold no line end
	ended    bool
}

func newLineReader(r io.Reader, limit int) (*lineReader, error) {
	text, err := decode(bufio.NewReader(r))
	if err != nil {
		return nil, err
	}
	lines := &lineReader{scanner: bufio.NewScanner(text), limit: limit}
	lines.scanner.Buffer(make([]byte, min(limit, 64<<10)), limit+len("\r\n"))
	lines.scanner.Split(lines.split)
	return lines, nil
}

// decode converts UTF-16 and UTF-32 to UTF-8, and refuses what is not text.
func decode(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int // at even and odd offsets
	for i, b := range bytes.TrimRight(head, "\x00") {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(parity int) bool { return zeros[parity] > len(head)/4 && zeros[1-parity] < len(head)/16+1 }
	switch {
	case starts("\x1f\x8b"):
		return nil, errorAt(0, "the file is compressed with gzip; unpack it first")
	case starts("PK\x03\x04"), starts("\xd0\xcf\x11\xe0"):
		return nil, errorAt(0, "the file is a workbook or a zip archive; save the table as CSV")
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return transform.NewReader(r, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()), nil
	case starts("\xff\xfe"), starts("\xfe\xff"), mostly(1):
		return transform.NewReader(r, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()), nil
	case mostly(0):
		return transform.NewReader(r, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()), nil
	case zeros[0]+zeros[1] > 0:
		return nil, errorAt(0, "the file is binary, not text; save the table as CSV")
	}
	return r, nil
}

// split is a [bufio.SplitFunc] for lines that end in LF, CRLF or CR.
func (r *lineReader) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	end := r.searched + lineEnd(data[r.searched:])
	switch {
	case end > r.limit:
		return 0, nil, bufio.ErrTooLong
	case !atEOF && (end == len(data) || data[end] == '\r' && end+1 == len(data)), len(data) == 0:
		r.searched = end
		return 0, nil, nil
	}
	r.searched, r.ended = 0, end < len(data)
	if bytes.HasPrefix(data[end:], []byte("\r\n")) {
		return end + 2, data[:end], nil
	}
	return min(end+1, len(data)), data[:end], nil
}

// lineEnd returns the index of the first CR or LF, or len(data). It goes by
// blocks, so that a file with only one of the two is not searched to its end.
func lineEnd(data []byte) int {
	const size = 512
	for start := 0; start < len(data); start += size {
		block := data[start:min(start+size, len(data))]
		lf := bytes.IndexByte(block, '\n')
		if lf >= 0 {
			block = block[:lf]
		}
		if cr := bytes.IndexByte(block, '\r'); cr >= 0 {
			return start + cr
		}
		if lf >= 0 {
			return start + lf
		}
	}
	return len(data)
}

// next returns the next line, or io.EOF.
func (r *lineReader) next() (line, error) {
	r.number++
	if !r.scanner.Scan() {
		switch err := r.scanner.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return line{}, errorAt(r.number, "the line is longer than the limit of %d bytes", r.limit)
		case err != nil:
			return line{}, err
		}
		return line{}, io.EOF
	}
	l := line{text: strings.TrimPrefix(r.scanner.Text(), "\ufeff"), number: r.number, ended: r.ended}
	if !utf8.ValidString(l.text) {
		l.text, _ = charmap.Windows1252.NewDecoder().String(l.text) // it maps every byte
		l.guessed = true
	}
	if !l.ended {
		// A crash can leave zeros or half a character, and DOS leaves a control-Z.
		l.text = strings.TrimRight(l.text, "\x00\x1a\ufffd")
	}
	return l, nil
}

// blank reports whether the line holds nothing of the table.
func (l line) blank() bool {
	return strings.TrimLeft(l.text, " \t,;\"\u00a0") == "" || strings.HasPrefix(l.text, "```") ||
		len(l.text) <= len("sep=;") && strings.HasPrefix(l.text, "sep=")
}

// comment returns what follows the line's #, if it is a comment. A spreadsheet
// may have quoted it, and padded it with empty cells.
func (l line) comment() (text string, ok bool) {
	text, ok = strings.CutPrefix(strings.TrimLeft(l.text, " \t\""), "#")
	if !ok {
		return "", false
	}
	// A row may start with a spreadsheet's error value.
	for _, value := range []string{"N/A", "NV", "DIV/0!", "NUM!", "VALUE!", "REF!", "NAME?", "NULL!", "ZAHL!", "WERT!"} {
		if strings.HasPrefix(text, value) {
			return "", false
		}
	}
	return strings.TrimSpace(strings.TrimRight(text, " \t,;\"")), true
}
