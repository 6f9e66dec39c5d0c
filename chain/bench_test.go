package chain_test

import (
	"io"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/peer"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

var (
	cheapNormal = target.Func(10, func(x []float64) (sum float64) {
		for _, v := range x {
			sum += v * v
		}
		return -sum / 2
	})
	cheapWalk = mh.Metropolis{Proposal: proposal.Gaussian(2.38 / math.Sqrt(10))}
)

// The speedup is that of four chains on two workers over the same on one. Small
// dimensions are the hard case, as the chains' buffers could share cache lines.
func BenchmarkTwoWorkers(b *testing.B) {
	for _, c := range []struct {
		name   string
		target target.LogDensity
		method chain.Method
		draws  int
	}{
		{"walk-2", zoo.StdNormal(2), walk, 20_000},
		{"walk-10", cheapNormal, cheapWalk, 20_000},
		{"NUTS-2", zoo.StdNormal(2), hmc.NUTS{}, 4000},
		{"NUTS-10", zoo.StdNormal(10), hmc.NUTS{}, 2000},
		{"NUTS-10-long", zoo.StdNormal(10), hmc.NUTS{}, 100_000},
		{"NUTS-1000", zoo.StdNormal(1000), hmc.NUTS{}, 1000},
	} {
		b.Run(c.name, func(b *testing.B) {
			on := func(workers int) func() {
				return func() {
					mctest.Must(chain.Run(b.Context(), c.target, c.method, chain.Config{Draws: c.draws, Workers: workers}))
				}
			}
			peer.Race(b, 4*c.draws, "draw", on(2), on(1))
		})
	}
}

// The peer is the kernel in a bare loop that keeps nothing, so the difference is
// what Run adds to the cheapest of steps.
func BenchmarkRunOverhead(b *testing.B) {
	const steps = 5000
	bare := func() {
		k, s, r := mctest.Must(cheapWalk.NewKernel(cheapNormal)), chain.NewState(cheapNormal), rng.New(1)
		for range steps {
			if err := k.Step(s, r); err != nil {
				b.Fatal(err)
			}
		}
	}
	for _, c := range []struct {
		name string
		chain.Config
	}{
		{"plain", chain.Config{}},
		{"MomentsOnly", chain.Config{MomentsOnly: true}},
		{"Progress", chain.Config{Progress: io.Discard}},
		{"OnDraw", chain.Config{OnDraw: func(chain.Draw) error { return nil }}},
	} {
		c.Chains, c.Warmup, c.Draws = 1, chain.NoWarmup, steps
		b.Run(c.name, func(b *testing.B) {
			peer.Race(b, steps, "step", func() { mctest.Must(chain.Run(b.Context(), cheapNormal, cheapWalk, c.Config)) }, bare)
		})
	}
}
