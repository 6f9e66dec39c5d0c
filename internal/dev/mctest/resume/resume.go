// Package resume checks that a kernel can be saved at any step, and goes on with
// the same bits once it is restored.
package resume

import (
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const warmup, draws = 120, 30

// Check runs two chains of m from start, through a warm-up and beyond. Before
// every step, the second gets a new kernel and state that are restored from its
// old ones. The two must agree in every position and statistic.
func Check(tb testing.TB, t target.LogDensity, m chain.Method, start []float64) {
	tb.Helper()
	unbroken, broken := newChain(t, m, start), newChain(t, m, start)
	for step := range warmup + draws {
		fresh := newChain(t, m, start)
		restore(tb, fresh.kernel.(codec.Saver), broken.kernel.(codec.Saver))
		restore(tb, fresh.state, broken.state)
		fresh.rand, broken = broken.rand, fresh

		want, got := unbroken.step(tb, step), broken.step(tb, step)
		if !slices.Equal(broken.state.X(), unbroken.state.X()) || !reflect.DeepEqual(got, want) {
			tb.Fatalf("at step %d the restored chain is at %v with %+v, and the unbroken one at %v with %+v", step, broken.state.X(), got, unbroken.state.X(), want)
		}
	}
}

type oneChain struct {
	kernel chain.Kernel
	state  *chain.State
	rand   *rng.Rand
}

func newChain(t target.LogDensity, m chain.Method, start []float64) *oneChain {
	t = target.Clone(t)
	c := &oneChain{mctest.Must(m.NewKernel(t)), chain.NewState(t), rng.New(mctest.Seed(1))}
	c.state.Set(start)
	return c
}

func (c *oneChain) step(tb testing.TB, step int) (stats chain.Stats) {
	adapter, adapts := c.kernel.(chain.Adapter)
	if adapts && step == 0 {
		adapter.BeginWarmup(warmup)
	}
	if err := chain.Step(&stats, c.kernel, c.state, c.rand); err != nil {
		tb.Fatal(err)
	}
	if adapts && step == warmup-1 {
		adapter.EndWarmup()
	}
	return stats
}

func restore(tb testing.TB, dst, src codec.Saver) {
	if err := dst.UnmarshalBinary(mctest.Must(src.MarshalBinary())); err != nil {
		tb.Fatal(err)
	}
}
