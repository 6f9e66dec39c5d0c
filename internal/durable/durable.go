// Package durable keeps the files of a long run sound, whenever its process is
// killed or its disk fills up. It has a lock that dies with its process, a small
// file that is replaced whole, a large one that only grows, and a checksummed
// frame for what they hold.
package durable

import (
	"errors"
	"os"
	"path/filepath"
)

// Replace gives path the new content, and returns once that is on the disk. If
// it fails or is killed, the old content stays.
//
// The caller must hold a lock for path. That allows one fixed temporary name, so
// that kills leave no heap of temporary files behind.
func Replace(path string, content []byte) error {
	temporary := path + ".tmp"
	f, err := os.Create(temporary)
	if err != nil {
		return err
	}
	if _, err = f.Write(content); err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
		return err
	}
	return syncName(path)
}

// syncName puts a file's entry in its folder on the disk.
func syncName(path string) error {
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	if err = folder.Sync(); cannotSyncFolders(err) {
		err = nil
	}
	return errors.Join(err, folder.Close())
}
