package safefile

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		mctest.Must(io.WriteString(w, text))
		return result
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	for _, text := range []string{"first", "second"} {
		if err := Write(path, writing(text, nil)); err != nil {
			t.Fatal(err)
		}
	}
	mctest.Error(t, Write(path, writing("half", io.ErrShortWrite)), io.ErrShortWrite)
	if got, files := mctest.Must(os.ReadFile(path)), mctest.Must(os.ReadDir(dir)); string(got) != "second" || len(files) != 1 {
		t.Errorf("the file holds %q, and its folder %v", got, files)
	}
	mctest.Error(t, Write(filepath.Join(dir, "absent", "b.txt"), nil), fs.ErrNotExist, "b.txt")
}

func TestWritesThroughALink(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := Write("file", writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("file", "link"); err != nil {
		t.Skip(err)
	}
	if err := Write("link", writing("new", nil)); err != nil || string(mctest.Must(os.ReadFile("file"))) != "new" {
		t.Errorf("the link's file was not written: %v", err)
	}
}

func TestFolderIsNotReplaced(t *testing.T) {
	dir := t.TempDir()
	if err := Write(dir, writing("text", nil)); err == nil || !mctest.Must(os.Stat(dir)).IsDir() {
		t.Errorf("writing to a folder gave %v", err)
	}
}
