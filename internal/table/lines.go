package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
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
	unpacked, err := unpack(bufio.NewReader(r))
	if err != nil {
		return nil, err
	}
	text, err := decode(unpacked)
	if err != nil {
		return nil, err
	}
	lines := &lineReader{scanner: bufio.NewScanner(text), limit: limit}
	lines.scanner.Buffer(make([]byte, min(limit, 64<<10)), limit+len("\r\n"))
	lines.scanner.Split(lines.split)
	return lines, nil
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

// scan moves the scanner to the next line, or returns io.EOF.
func (r *lineReader) scan() error {
	r.number++
	if r.scanner.Scan() {
		return nil
	}
	if errors.Is(r.scanner.Err(), bufio.ErrTooLong) {
		return errorAt(r.number, "the line is longer than the limit of %d bytes", r.limit)
	}
	return cmp.Or(r.scanner.Err(), io.EOF)
}

// next returns the next line, or io.EOF.
func (r *lineReader) next() (line, error) {
	if err := r.scan(); err != nil {
		return line{}, err
	}
	if !r.ended && r.scanner.Err() != nil { // the failure cut the line short
		return line{}, r.scanner.Err()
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
