package main

import (
	"os"
	"runtime"
	"strings"
)

// cpuModel returns the processor's name where Linux gives it, and the platform.
func cpuModel() string {
	platform := runtime.GOOS + "/" + runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name) + ", " + platform
		}
	}
	return platform
}
