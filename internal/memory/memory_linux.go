package memory

import (
	"math"
	"os"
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
	return min(limit, groupLimit(readText("/proc/self/mountinfo"), readText("/proc/self/cgroup")))
}

// allowed is how far ulimit -v and -d let the heap grow. They count all that is mapped,
// and Go's runtime maps up to a gigabyte that it does not use.
func allowed() float64 {
	// The heap is mapped in arenas of 64 MB, and each new thread has a stack.
	const margin = 128 << 20
	limit := math.Inf(1)
	for _, l := range [...]struct {
		resource int
		usage    string
	}{{syscall.RLIMIT_AS, "VmSize:"}, {syscall.RLIMIT_DATA, "VmData:"}} {
		var set syscall.Rlimit
		if syscall.Getrlimit(l.resource, &set) != nil || set.Cur >= math.MaxInt64 {
			continue
		}
		kilobytes, _ := numberAfter(readText("/proc/self/status"), l.usage)
		left := max(float64(set.Cur)-1024*kilobytes, 0)
		limit = min(limit, heap("objects", "unused", "free", "released")+max(left-margin, left/4))
	}
	return limit
}

// readText is empty for a file that is missing, which sets no limit.
func readText(file string) string {
	text, _ := os.ReadFile(file)
	return string(text)
}

// numberAfter returns the whole number that follows key at the start of a line.
func numberAfter(text, key string) (number float64, found bool) {
	for line := range strings.Lines(text) {
		rest, ok := strings.CutPrefix(line, key)
		if words := strings.Fields(rest); ok && len(words) > 0 {
			n, err := strconv.ParseUint(words[0], 10, 64)
			return float64(n), err == nil
		}
	}
	return 0, false
}
