package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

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
	case starts(gzipMark):
		return nil, errorAt(0, "the file is compressed with gzip twice; unpack it first")
	case starts("\xfd7zXZ"), starts("\x28\xb5\x2f\xfd"), starts("BZh") && bytes.Contains(head, []byte("1AY&SY")):
		return nil, errorAt(0, "the file is compressed, and not with gzip; unpack it first")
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
