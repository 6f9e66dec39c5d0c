package table

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
)

const gzipMark = "\x1f\x8b"

// Draws shrink to a half or a tenth, and those of a chain that seldom moves to a
// hundredth. What shrinks more is not worth the time and memory of unpacking it.
const (
	maxRatio     = 200
	freeUnpacked = 64 << 20 // bytes, at any ratio
)

// unpack returns the content of r, which may be compressed with gzip.
func unpack(r *bufio.Reader) (*bufio.Reader, error) {
	head, err := r.Peek(len(gzipMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(head) != gzipMark {
		return r, nil
	}
	u := &unpacker{packed: counter{r: r}}
	if u.content, err = gzip.NewReader(&u.packed); err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReader(u), nil
}

type counter struct {
	r     io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.bytes += int64(n)
	return n, err
}

type unpacker struct {
	packed   counter
	content  *gzip.Reader
	unpacked int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.unpacked > freeUnpacked+maxRatio*u.packed.bytes {
		return 0, errorAt(0, "the file's first %d bytes unpack to %d, which is over gzip's limit here of %d to 1; if it is a table, unpack it first", u.packed.bytes, u.unpacked, maxRatio)
	}
	n, err := u.content.Read(p)
	u.unpacked += int64(n)
	return n, damaged(err)
}

// damaged tells a fault in the content from a failure to read it.
func damaged(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errorAt(0, "the gzip file is cut short; copy it again, or save what is left of it with zcat")
	case corrupt, errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return errorAt(0, "the file is damaged (%v); copy it again", err)
	}
	return err
}
