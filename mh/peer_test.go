package mh_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// BenchmarkAgainstGonum times a whole run of one chain, set-up and storage included,
// beside samplemv's on the same 10-d normal with the same walk. The two take turns,
// and each one's best time counts, so that other load affects the ratio little.
// The target is a plain function, or gonum's own, whose cost both sides then share.
func BenchmarkAgainstGonum(b *testing.B) {
	const dim, steps = 10, 20000
	scale, origin := 2.38/math.Sqrt(dim), make([]float64, dim)
	diagonal := func(v float64) *mat.SymDense {
		m := mat.NewSymDense(dim, nil)
		for i := range dim {
			m.SetSym(i, i, v)
		}
		return m
	}
	gonums, _ := distmv.NewNormal(origin, diagonal(1), nil)
	plain := target.Func(dim, func(x []float64) (sum float64) {
		for _, v := range x {
			sum += v * v
		}
		return -sum / 2
	})
	for i, density := range []target.LogDensity{plain, gonums} {
		ours := func() {
			cfg := chain.Config{Chains: 1, Warmup: chain.NoWarmup, Draws: steps, Init: [][]float64{origin}}
			if _, err := chain.Run(context.Background(), density, mh.Metropolis{Proposal: proposal.Gaussian(scale)}, cfg); err != nil {
				b.Fatal(err)
			}
		}
		theirs := func() {
			src := rand.NewPCG(1, 2)
			walk, _ := samplemv.NewProposalNormal(diagonal(scale*scale), src)
			samplemv.MetropolisHastingser{Initial: origin, Target: density, Proposal: walk, Src: src}.Sample(mat.NewDense(steps, dim, nil))
		}
		b.Run([]string{"function", "distmv.Normal"}[i], func(b *testing.B) {
			var ourTimes, theirTimes []float64
			timeOf := func(run func()) float64 {
				runtime.GC() // so that neither side pays for the other's garbage
				start := time.Now()
				run()
				return float64(time.Since(start).Nanoseconds()) / steps
			}
			for b.Loop() {
				ourTimes, theirTimes = append(ourTimes, timeOf(ours)), append(theirTimes, timeOf(theirs))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(slices.Min(ourTimes), "ns/step")
			b.ReportMetric(slices.Min(theirTimes), "gonum-ns/step")
			b.ReportMetric(slices.Min(theirTimes)/slices.Min(ourTimes), "x-gonum")
		})
	}
}
