package memory

import (
	"math"
	"path"
	"slices"
	"strings"
)

// usualMounts serves where /proc/self/mountinfo lists no control groups.
const usualMounts = "0 0 0:0 / /sys/fs/cgroup rw - cgroup2 none rw\n0 0 0:0 / /sys/fs/cgroup/memory rw - cgroup none memory\n"

// groupLimit returns the least limit on the process's control groups and their parents,
// of version 1 or 2. mounts and groups are the text of /proc/self/mountinfo and cgroup.
func groupLimit(mounts, groups string) float64 {
	if !strings.Contains(mounts, " - cgroup") {
		mounts = usualMounts
	}
	limit := math.Inf(1)
	for line := range strings.Lines(mounts) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(system) < 3 {
			continue
		}
		root, folder := place[3], place[4]
		switch {
		case system[0] == "cgroup2":
			limit = min(limit, leastLimit(folder, root, groupOf(groups, "")))
		case system[0] == "cgroup" && lists(system[2], "memory"):
			limit = min(limit, leastLimit(folder, root, groupOf(groups, "memory")))
		}
	}
	return limit
}

func lists(list, word string) bool { return slices.Contains(strings.Split(list, ","), word) }

// groupOf returns the process's group under a controller, which is "" for version 2.
func groupOf(groups, controller string) string {
	for line := range strings.Lines(groups) {
		if fields := strings.SplitN(strings.TrimSpace(line), ":", 3); len(fields) == 3 && lists(fields[1], controller) {
			return fields[2]
		}
	}
	return "/"
}

// leastLimit goes up from a group to root, the group that is mounted at folder.
func leastLimit(folder, root, group string) float64 {
	below, inside := strings.CutPrefix(group+"/", strings.TrimSuffix(root, "/")+"/")
	if !inside {
		below = ""
	}
	limit := math.Inf(1)
	for group = path.Clean("/" + below); ; group = path.Dir(group) {
		for _, setting := range [...]struct{ file, key string }{
			{"memory.max", ""}, {"memory.limit_in_bytes", ""},
			{"memory.stat", "hierarchical_memory_limit"}, // also of parents that a container hides
		} {
			if bytes, found := numberAfter(readText(path.Join(folder, group, setting.file)), setting.key); found {
				limit = min(limit, bytes)
			}
		}
		if group == "/" {
			return limit
		}
	}
}
