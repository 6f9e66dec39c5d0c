package memory

import (
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// installed is the machine's memory, or less under a container or batch job.
func installed() float64 {
	limit := float64(assumed)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		limit = (float64(info.Totalram) + float64(info.Totalswap)) * float64(info.Unit)
	}
	groups, _ := os.ReadFile("/proc/self/cgroup") // without it, only the root group counts
	return min(limit, groupLimit("/sys/fs/cgroup", string(groups)))
}

// groupLimit returns the least limit on the process's control group and its parents.
func groupLimit(root, groups string) float64 {
	limit := readLimit(path.Join(root, "memory/memory.limit_in_bytes"))
	group := "/"
	for line := range strings.Lines(groups) {
		if rest, ok := strings.CutPrefix(line, "0::/"); ok {
			group = path.Clean("/" + strings.TrimSpace(rest))
		}
	}
	for ; ; group = path.Dir(group) {
		limit = min(limit, readLimit(path.Join(root, group, "memory.max")))
		if group == "/" {
			return limit
		}
	}
}

func readLimit(file string) float64 {
	text, _ := os.ReadFile(file) // a missing file sets no limit, like the word "max"
	bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64)
	if err != nil {
		return 1 << 64
	}
	return float64(bytes)
}
