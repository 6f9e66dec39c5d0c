// Package safefile writes a file so that a failure loses nothing.
package safefile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write has fill write a new file, syncs it, and only then gives it the name
// path. Whatever was at path stays if any of that fails.
func Write(path string, fill func(io.Writer) error) (err error) {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	mode := fs.FileMode(0o666)
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		return writeInPlace(path, fill) // a pipe or a device must not be replaced
	} else if err == nil {
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp")
	defer func() {
		// The temporary name means nothing to the user.
		if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == temporary {
			failure.Path = path
		}
	}()
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	return Commit(f, path, fill)
}

// Commit fills, syncs and closes the temporary file f, and renames it to path. If
// any of that fails, it removes f.
func Commit(f *os.File, path string, fill func(io.Writer) error) error {
	err := fill(f)
	if err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	if err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // the first error is the one to report
	}
	return err
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(f), f.Close())
}
