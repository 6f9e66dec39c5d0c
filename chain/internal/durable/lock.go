package durable

import (
	"errors"
	"fmt"
	"os"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// ErrLocked means that another run, in this process or another, has a file open.
var ErrLocked = errors.New("the chain is in use by another run")

// Locked is an open file that nobody else can lock. The system drops the lock
// when the process ends, however it ends.
type Locked struct{ *os.File }

// Lock opens a file for reading and writing, with any further flags of
// [os.OpenFile], and locks it. It does not wait for another holder.
func Lock(path string, flags int) (*Locked, error) {
	f, err := os.OpenFile(path, os.O_RDWR|flags, 0o666)
	if err != nil {
		return nil, err
	}
	if err = lock(f); err == nil {
		return &Locked{f}, nil
	}
	_ = f.Close() // nothing was written
	if errors.Is(err, ErrLocked) {
		return nil, errs.Newf(ErrLocked, "%s is locked by another run that is still going; wait for it, stop it, or use another folder or chain number", path)
	}
	return nil, fmt.Errorf("cannot lock %s; use a file system that has locks: %w", path, err)
}

// Close closes the file and drops the lock.
func (l *Locked) Close() error {
	unlock(l.File)
	return l.File.Close()
}
