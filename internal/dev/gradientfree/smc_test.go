package gradientfree_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/gradientfree"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// BenchmarkSMCOnSidePeaks gives the calls of a default run, and fails unless that is
// clean and right. Each iteration is a seed.
func BenchmarkSMCOnSidePeaks(b *testing.B) {
	problems := gradientfree.Awkward()
	p := problems[slices.IndexFunc(problems, func(p gradientfree.Problem) bool { return p.Name == "sidepeaks" })]
	var millions []float64
	for b.Loop() {
		var calls atomic.Int64
		res := mctest.Must(smc.Run(b.Context(), p.Target(func() { calls.Add(1) }), nil, smc.Config{Seed: uint64(len(millions))}))
		mean, stdErr, err := res.Mean(func(x []float64) float64 { return x[0] })
		mctest.Within(b, "the period", mean, p.Mean[0], stdErr)
		if err != nil || len(res.Findings()) > 0 {
			b.Error(err, res.Notes())
		}
		millions = append(millions, float64(calls.Load())/1e6)
	}
	b.ReportMetric(diagnostics.Quantile([][]float64{millions}, 0.5), "Mcalls")
	b.ReportMetric(slices.Max(millions), "most-Mcalls")
}
