package memory

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGroupLimitIsTheLeastAmongParents(t *testing.T) {
	const (
		unified = "30 1 0:26 / DIR/v2 rw shared:4 - cgroup2 cgroup2 rw\n"
		legacy  = "31 1 0:27 / DIR/cpu rw - cgroup cgroup rw,cpu\n32 1 0:28 / DIR/v1 rw shared:9 - cgroup cgroup rw,blkio,memory\n"
	)
	dir := t.TempDir()
	for file, text := range map[string]string{
		"v2/jobs/memory.max": "4096\n", "v2/jobs/7/memory.max": "max\n", "v2/jobs/7/task/memory.max": "8192\n", "v2/other/memory.max": "1\n",
		"v1/memory.limit_in_bytes": "9000000\n", "v1/slurm/job_7/memory.limit_in_bytes": "5000\n",
		"v1/slurm/job_7/step_0/memory.limit_in_bytes": "9223372036854771712\n", "cpu/memory.limit_in_bytes": "2\n",
		"v1/hidden/memory.stat": "cache 3\nhierarchical_memory_limit 7000\n",
	} {
		file = filepath.Join(dir, file)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for name, c := range map[string]struct {
		mounts, groups string
		want           float64
	}{
		"version 2":           {unified, "0::/jobs/7/task\n", 4096},
		"no group":            {unified, "", math.Inf(1)},
		"version 1 and Slurm": {legacy, "5:cpu:/\n4:blkio,memory:/slurm/job_7/step_0\n", 5000},
		"both versions":       {unified + legacy, "4:memory:/slurm/job_7\n0::/\n", 5000},
		"a container's mount": {"1 1 0:1 /docker/abc DIR/v1 rw - cgroup cgroup rw,memory\n", "4:memory:/docker/abc/slurm/job_7\n", 5000},
		"another's group":     {"1 1 0:1 /slurm DIR/v1 rw - cgroup cgroup rw,memory\n", "4:memory:/slurmy/slurm/job_7\n", 9000000},
		"a hidden parent":     {legacy, "4:memory:/hidden\n", 7000},
	} {
		if got := groupLimit(strings.ReplaceAll(c.mounts, "DIR", dir), c.groups); got != c.want {
			t.Errorf("%s: the limit is %g, want %g", name, got, c.want)
		}
	}
}
