package chain_test

import (
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// batches is an independence sampler on a line, which tries so many points in each step.
type batches int

func (n batches) NewKernel(target.LogDensity) (chain.Kernel, error) {
	xs, logProbs := make([][]float64, n), make([]float64, n)
	for i := range xs {
		xs[i] = make([]float64, 1)
	}
	return stepFunc(func(s *chain.State, r *rng.Rand) error {
		for _, x := range xs {
			x[0] = 8*r.Float64() - 4
		}
		s.EvalAll(logProbs, xs)
		for i, x := range xs {
			if -r.ExpFloat64() < logProbs[i]-s.LogProb() {
				s.Move(x, logProbs[i], nil)
			}
		}
		return nil
	}), nil
}

// slow waits in every call, with its point in scratch space that only a clone has to itself.
type slow struct {
	logProb func(x []float64) float64
	scratch float64
}

func (*slow) Dim() int                   { return 1 }
func (s *slow) Clone() target.LogDensity { return &slow{logProb: s.logProb} }

func (s *slow) LogProb(x []float64) float64 {
	s.scratch = x[0]
	time.Sleep(100 * time.Microsecond)
	x[0] = s.scratch
	return s.logProb(x)
}

func atOrigin(chains, workers, draws int) chain.Config {
	return chain.Config{Chains: chains, Workers: workers, Draws: draws, Warmup: chain.NoWarmup, Init: [][]float64{{0}}, Seed: mctest.Seed(1)}
}

func TestSpareWorkersChangeNoDraw(t *testing.T) {
	density := &slow{logProb: func(x []float64) float64 { return -x[0]*x[0]/2 + 0*math.Sqrt(2-x[0]) }}
	want := mctest.Must(chain.Run(t.Context(), density, batches(8), atOrigin(2, 2, 10)))
	if want.NaNs() == 0 {
		t.Error("no NaN was counted")
	}
	for _, workers := range []int{5, 64} {
		sameRun(t, mctest.Must(chain.Run(t.Context(), density, batches(8), atOrigin(2, workers, 10))), want)
	}
}

func TestSpareWorkersChangeNoFailure(t *testing.T) {
	for want, fail := range map[string]func(x []float64){
		"panic in github.com/ergodic-go/ergodic/chain_test.TestSpare": func([]float64) { panic("too far") },
		"changed its argument": func(x []float64) { x[0] = 1 },
		"runtime.Goexit":       func([]float64) { runtime.Goexit() },
	} {
		density := &slow{logProb: func(x []float64) float64 {
			if math.Abs(x[0]) > 2 {
				fail(x)
			}
			return 0
		}}
		_, alone := chain.Run(t.Context(), density, batches(50), atOrigin(1, 1, 100))
		_, shared := chain.Run(t.Context(), density, batches(50), atOrigin(1, 16, 100))
		mctest.Error(t, shared, shared, want)
		if fmt.Sprint(shared) != fmt.Sprint(alone) {
			t.Errorf("16 workers end with\n%v\nand one with\n%v", shared, alone)
		}
	}
}

func TestEveryWorkerIsUsedAndNoMore(t *testing.T) {
	const chains, workers = 4, 64
	var inside, most atomic.Int64
	var arm sync.Once
	full := make(chan struct{})
	open := sync.OnceFunc(func() { close(full) })
	density := target.Func(1, func([]float64) float64 {
		now := inside.Add(1)
		defer inside.Add(-1)
		for old := most.Load(); now > old && !most.CompareAndSwap(old, now); {
			old = most.Load()
		}
		time.Sleep(time.Millisecond)
		switch {
		case now == workers:
			open()
		case now > chains: // some batch is being shared, so wait for the others
			arm.Do(func() { time.AfterFunc(time.Minute, open) })
			<-full
		}
		return 0
	})
	cfg := atOrigin(chains, workers, 20)
	mctest.Must(chain.Run(t.Context(), density, batches(32), cfg))
	if most.Load() != workers {
		t.Errorf("at most %d calls ran at once, want %d", most.Load(), workers)
	}
}

func TestEvalAllAllocatesNothing(t *testing.T) {
	quick := func(x []float64) float64 { return -x[0] * x[0] }
	for name, density := range map[string]target.LogDensity{"quick": target.Func(1, quick), "slow": target.Func(1, func(x []float64) float64 {
		for start := time.Now(); time.Since(start) < 30*time.Microsecond; {
		}
		return quick(x)
	})} {
		kernel := mctest.Must(batches(8).NewKernel(density))
		mctest.Must(chain.Run(t.Context(), density, stepFunc(func(s *chain.State, r *rng.Rand) error {
			if n := testing.AllocsPerRun(200, func() { _ = kernel.Step(s, r) }); n > 0 {
				t.Errorf("a batch of a %s density allocates %g times", name, n)
			}
			return nil
		}), atOrigin(1, 4, 1)))
	}
}

func TestEvalAllRefusesUnequalLengths(t *testing.T) {
	_, err := chain.Run(t.Context(), &slow{logProb: func([]float64) float64 { return 0 }}, stepFunc(func(s *chain.State, _ *rng.Rand) error {
		s.EvalAll(nil, [][]float64{{1}})
		return nil
	}), atOrigin(1, 4, 1))
	mctest.Error(t, err, chain.ErrInvalid, "EvalAll 1 points")
}

func BenchmarkEvalAllOfQuickDensity(b *testing.B) {
	density := target.Func(1, func(x []float64) float64 { return -x[0] * x[0] })
	for _, workers := range []int{1, 16} {
		b.Run(fmt.Sprint(workers, " workers"), func(b *testing.B) {
			cfg := atOrigin(1, workers, 1)
			cfg.Thin = b.N
			mctest.Must(chain.Run(b.Context(), density, batches(16), cfg))
		})
	}
}
