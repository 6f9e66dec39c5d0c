package durable

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// ErrLocked means that another run, in this process or another, has a file open.
var ErrLocked = errors.New("the chain is in use by another run")

// Locked is an open file that nobody else can lock. The system drops the lock
// when the process ends, however it ends.
type Locked struct{ *os.File }

// tryLock is a variable so that a test can be a file system without locks.
var tryLock = lock

// Lock opens a file for reading and writing, with any further flags of
// [os.OpenFile], and locks it. It does not wait for another holder.
func Lock(path string, flags int) (*Locked, error) {
	_, err := os.Lstat(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	l, lockErr, err := open(path, flags)
	if lockErr == nil {
		return l, err
	}
	_ = l.Close() // nothing was written
	if isNew {
		_ = os.Remove(path) // the cause below matters more
	}
	return nil, fmt.Errorf("cannot lock %s; use a file system that has locks: %w", path, lockErr)
}

// lockIfAble is [Lock] for a file that is safe without a lock, and so can be on a
// file system that has none.
func lockIfAble(path string, flags int) (*Locked, error) {
	l, _, err := open(path, flags)
	return l, err
}

// open returns the file unlocked, and lockErr, if the system fails to lock it
// though nobody else has.
func open(path string, flags int) (l *Locked, lockErr, err error) {
	f, err := os.OpenFile(path, os.O_RDWR|flags, 0o666)
	if err != nil {
		return nil, nil, err
	}
	if err = tryLock(f); !errors.Is(err, ErrLocked) {
		return &Locked{f}, err, nil
	}
	_ = f.Close() // nothing was written
	if flags&os.O_EXCL != 0 {
		_ = os.Remove(path) // the holder found it in its way, and gives up too
	}
	return nil, nil, errs.Newf(ErrLocked, "%s is locked by another run that is still going; wait for it, stop it, or use another folder or chain number", path)
}

// Close closes the file and drops the lock.
func (l *Locked) Close() error {
	unlock(l.File)
	return l.File.Close()
}
