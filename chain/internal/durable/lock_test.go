package durable

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func failLocks(t *testing.T, err error) {
	tryLock = func(*os.File) error { return err }
	t.Cleanup(func() { tryLock = lock })
}

func TestLogNeedsNoLocks(t *testing.T) {
	failLocks(t, errors.ErrUnsupported)
	path := filepath.Join(t.TempDir(), "log")
	first, rival := mctest.Must(OpenLog(path, nil)), mctest.Must(OpenLog(path, nil))
	mctest.Must(io.WriteString(first, "one"))
	_, err := io.WriteString(rival, "rival")
	mctest.Error(t, err, fs.ErrExist, "log")
	mctest.Must(first, first.Close())

	again := mctest.Must(OpenLog(path, &first.Mark))
	mctest.Must(io.WriteString(again, " two"))
	if got := mctest.Must(os.ReadFile(mctest.Must(path, again.Close()))); string(got) != "one two" {
		t.Errorf("the log holds %q", got)
	}
}

func TestRefusalLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	failLocks(t, errors.ErrUnsupported)
	_, err := Lock(filepath.Join(dir, "lock"), os.O_CREATE)
	mctest.Error(t, err, errors.ErrUnsupported, "a file system that has locks")

	failLocks(t, ErrLocked)
	_, err = io.WriteString(mctest.Must(OpenLog(filepath.Join(dir, "log"), nil)), "one")
	mctest.Error(t, err, ErrLocked, "log")
	if left := mctest.Must(os.ReadDir(dir)); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
