//go:build (!unix && !windows) || aix

package durable

import (
	"os"
	"sync"
)

// These systems have no flock, so a lock holds only within the process.
var held struct {
	sync.Mutex
	files map[*os.File]os.FileInfo
}

func lock(f *os.File) error {
	info, err := f.Stat()
	if err != nil {
		return err
	}
	held.Lock()
	defer held.Unlock()
	for _, other := range held.files {
		if os.SameFile(info, other) {
			return ErrLocked
		}
	}
	if held.files == nil {
		held.files = map[*os.File]os.FileInfo{}
	}
	held.files[f] = info
	return nil
}

func unlock(f *os.File) {
	held.Lock()
	defer held.Unlock()
	delete(held.files, f)
}

func cannotSyncFolders(error) bool { return true }
