// Package durable keeps the files of a long run sound, whenever its process is
// killed or its disk fills up. It has a lock that dies with its process, a small
// file that is replaced whole, a large one that only grows, and a checksummed
// frame for what they hold.
package durable

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/ergodic-go/ergodic/internal/safefile"
)

// Replace gives path the new content, and returns once that is on the disk. If
// it fails or is killed, the old content stays.
//
// The caller must hold a lock for path. That allows one fixed temporary name, so
// that kills leave no heap of temporary files behind.
func Replace(path string, content []byte) error {
	f, err := os.Create(path + ".tmp")
	if err != nil {
		return err
	}
	if err := safefile.Commit(f, path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}); err != nil {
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
