// Package peer benchmarks code beside another library's, in one run.
package peer

import (
	"math"
	"testing"
	"time"
)

// Race runs ours and theirs in turn. Each must do count units of the same work,
// in 10 µs to 10 ms. It reports the best time a unit of both, which other load
// on the machine disturbs least, and how many times faster ours is.
func Race(b *testing.B, count int, unit string, ours, theirs func()) {
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for b.Loop() {
		for i, run := range [2]func(){ours, theirs} {
			start := time.Now()
			run()
			best[i] = min(best[i], float64(time.Since(start))/float64(count))
		}
	}
	b.ReportMetric(0, "ns/op") // the sum of both sides means nothing
	b.ReportMetric(best[0], "ns/"+unit)
	b.ReportMetric(best[1], "peer-ns/"+unit)
	b.ReportMetric(best[1]/best[0], "speedup")
}
