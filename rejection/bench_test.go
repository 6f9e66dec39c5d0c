package rejection_test

import (
	"fmt"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
)

func BenchmarkAdaptiveRand(b *testing.B) {
	a, r := mctest.Must(rejection.NewAdaptive(normal.logProb, normal.config(true))), rng.New(1)
	b.ReportAllocs()
	for b.Loop() {
		mctest.Must(a.Rand(r))
	}
}

// One Gibbs step: a new density, and one draw from it.
func BenchmarkAdaptiveReset(b *testing.B) {
	for _, tangents := range []bool{false, true} {
		b.Run(fmt.Sprint("derivative=", tangents), func(b *testing.B) {
			var a rejection.Adaptive
			cfg, r, evaluations := normal.config(tangents), rng.New(1), int64(0)
			b.ReportAllocs()
			for b.Loop() {
				if err := a.Reset(normal.logProb, cfg); err != nil {
					b.Fatal(err)
				}
				cfg.Start = mctest.Must(a.Rand(r))
				evaluations += a.Evaluations()
			}
			b.ReportMetric(float64(evaluations)/float64(b.N), "evaluations/op")
		})
	}
}
