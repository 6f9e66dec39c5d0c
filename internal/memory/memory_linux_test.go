package memory

import (
	"os"
	"path/filepath"
	"testing"
)

func TestGroupLimitIsTheLeastAmongParents(t *testing.T) {
	root := t.TempDir()
	for group, limit := range map[string]string{"jobs": "4096\n", "jobs/7": "max\n", "jobs/7/task": "8192\n", "other": "1\n"} {
		if err := os.MkdirAll(filepath.Join(root, group), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(root, group, "memory.max"), []byte(limit), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got := groupLimit(root, "0::/jobs/7/task\n"); got != 4096 {
		t.Errorf("the limit is %g, want 4096", got)
	}
	if got := groupLimit(root, ""); got < 1e19 {
		t.Errorf("with no group the limit is %g", got)
	}
}
