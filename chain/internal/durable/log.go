package durable

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// Mark describes the start of a [Log], so that a checkpoint can vouch for it
// without holding it.
type Mark struct {
	Size int64
	sum  uint32
	// The checksum leaves out the bytes from BlankFrom up to BlankTo.
	BlankFrom, BlankTo int64
}

// Write moves the mark past p.
func (m *Mark) Write(p []byte) (int, error) {
	n := int64(len(p))
	from, to := min(max(m.BlankFrom-m.Size, 0), n), min(max(m.BlankTo-m.Size, 0), n)
	m.sum = checksum(checksum(m.sum, p[:from]), p[to:])
	m.Size += n
	return len(p), nil
}

// Fields visits the mark for a checkpoint.
func (m *Mark) Fields(c *codec.Codec) {
	sum := int64(m.sum)
	Counts(c, &m.Size, &sum, &m.BlankFrom, &m.BlankTo)
	m.sum = uint32(sum)
	c.Require(m.BlankFrom <= m.BlankTo && m.BlankTo <= m.Size, "a file's mark is out of order")
}

// Counts visits numbers that cannot be negative.
func Counts(c *codec.Codec, counts ...*int64) {
	for _, n := range counts {
		bits := uint64(*n)
		c.Uint64(&bits)
		*n = int64(bits)
		c.Require(*n >= 0, "a count is negative")
	}
}

// Log is a file that only grows. Opening it changes nothing: the first write
// makes the file, or cuts off whatever a kill left after the mark.
//
// It is locked where the file system allows, but does not depend on that: only one
// run can make the file, and another can get its mark only from a locked checkpoint.
type Log struct {
	Mark   // of all that has been written
	path   string
	file   *Locked // nil while there is none
	cut    bool
	synced bool
}

// OpenLog opens the log whose start has the given mark. A nil mark means a new
// log, which must not exist yet.
func OpenLog(path string, mark *Mark) (*Log, error) {
	l := &Log{path: path, synced: true}
	if mark != nil {
		l.Mark = *mark
	}
	var err error
	l.file, err = lockIfAble(path, 0)
	switch {
	case errors.Is(err, fs.ErrNotExist) && l.Size == 0:
		return l, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, errs.Newf(codec.ErrCorrupt, "%s is missing, and the checkpoint needs the draws in it; put it back, or delete the chain's other files to start again", path)
	case err != nil:
		return nil, err
	case mark == nil:
		err = l.ErrExists()
	default:
		err = l.verify()
	}
	if err != nil {
		_ = l.Close() // nothing was written
		return nil, err
	}
	return l, nil
}

// ErrExists returns the error for a file that is in the log's place.
func (l *Log) ErrExists() error {
	return errs.Newf(fs.ErrExist, "%s exists already, and no checkpoint belongs to it; move or delete it, or use another folder", l.path)
}

func (l *Log) verify() error {
	const cure = "restore it, or delete the chain's files to start again"
	found := Mark{BlankFrom: l.BlankFrom, BlankTo: l.BlankTo}
	switch _, err := io.Copy(&found, l.Reader()); {
	case err != nil:
		return err
	case found.Size < l.Size:
		return errs.Newf(codec.ErrCorrupt, "%s has been cut short: it has %d of the %d bytes that were written; %s", l.path, found.Size, l.Size, cure)
	case found != l.Mark:
		return errs.Newf(codec.ErrCorrupt, "%s has been altered or replaced: its checksum is wrong; %s", l.path, cure)
	}
	return nil
}

// Reader returns the log's content up to the mark.
func (l *Log) Reader() io.Reader {
	if l.file == nil {
		return bytes.NewReader(nil)
	}
	return io.NewSectionReader(l.file, 0, l.Size)
}

// Peek returns up to n bytes from the given offset, which may be past the mark.
func (l *Log) Peek(offset int64, n int) ([]byte, error) {
	if l.file == nil {
		return nil, nil
	}
	return io.ReadAll(io.NewSectionReader(l.file, offset, int64(n)))
}

// Write appends p.
func (l *Log) Write(p []byte) (int, error) {
	if !l.cut {
		if err := l.Cut(l.Size); err != nil {
			return 0, err
		}
	}
	n, err := l.file.Write(p)
	_, _ = l.Mark.Write(p[:n]) // cannot fail
	l.synced = false
	return n, err
}

// Cut ends the file at the given size, and makes it if need be. It leaves the
// mark alone, so after a cut to another size the log can only be closed.
func (l *Log) Cut(size int64) (err error) {
	if l.file == nil {
		if err := os.MkdirAll(filepath.Dir(l.path), 0o777); err != nil {
			return err
		}
		if l.file, err = lockIfAble(l.path, os.O_CREATE|os.O_EXCL); errors.Is(err, fs.ErrExist) {
			return l.ErrExists()
		} else if err != nil {
			return err
		}
	}
	if err := l.file.Truncate(size); err != nil {
		return err
	}
	if _, err := l.file.Seek(size, io.SeekStart); err != nil {
		return err
	}
	l.cut, l.synced = true, false
	return syncName(l.path)
}

// FillBlank overwrites the bytes that the checksum leaves out, if they differ.
func (l *Log) FillBlank(p []byte) error {
	if int64(len(p)) != l.BlankTo-l.BlankFrom {
		return errs.Newf(codec.ErrCorrupt, "the mark of %s does not fit it", l.path)
	}
	old, err := l.Peek(l.BlankFrom, len(p))
	if err == nil && !bytes.Equal(old, p) {
		_, err = l.file.WriteAt(p, l.BlankFrom)
		l.synced = false
	}
	return err
}

// Sync returns once all that has been written is on the disk.
func (l *Log) Sync() error {
	if l.synced {
		return nil
	}
	err := l.file.Sync()
	l.synced = err == nil
	return err
}

// Close syncs the file, and drops the lock.
func (l *Log) Close() error {
	if l.file == nil {
		return nil
	}
	return errors.Join(l.Sync(), l.file.Close())
}
