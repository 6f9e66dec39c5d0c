package chaintest_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// stepFunc is a method that is its own kernel.
type stepFunc func(s *chain.State, r *rng.Rand)

func (f stepFunc) NewKernel(target.LogDensity) (chain.Kernel, error) { return f, nil }

func (f stepFunc) Step(s *chain.State, r *rng.Rand) error {
	f(s, r)
	return nil
}

// unless returns v, or 0 if a fault drops it.
func unless(faulty bool, v float64) float64 {
	if faulty {
		return 0
	}
	return v
}

func droppedHastingsTerm(faulty bool) chain.Method {
	return metropolis(proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		dst[0] = 2 * r.NormFloat64()
		return unless(faulty, (dst[0]*dst[0]-x[0]*x[0])/8)
	}))
}

func missingJacobian(faulty bool) chain.Method {
	return metropolis(proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		logFactor := 0.2 * r.NormFloat64()
		dst[0] = x[0] * math.Exp(logFactor)
		return unless(faulty, logFactor)
	}))
}

// staleDensity is a walk on x[0] that keeps the density itself, in turn with an
// exact draw of x[1]. The fault is to keep the density across that draw.
func staleDensity(faulty bool) chain.Method {
	return stepFunc(func(s *chain.State, r *rng.Rand) {
		current := s.LogProb()
		x := []float64{s.X()[0], 0.6*s.X()[0] + 0.8*r.NormFloat64()}
		s.Set(x)
		if !faulty {
			current = s.LogProb()
		}
		x[0] += r.NormFloat64()
		if logProb := s.Eval(x); logProb-current > -r.ExpFloat64() {
			s.Move(x, logProb, nil)
		}
	})
}

// staleState draws the banana exactly. The fault is to hand the state
// the density or the gradient of the point before.
func staleState(gradient bool) func(faulty bool) chain.Method {
	return func(faulty bool) chain.Method {
		return stepFunc(func(s *chain.State, r *rng.Rand) {
			x := make([]float64, 2)
			banana.exact(x, r)
			switch {
			case !faulty:
				s.Set(x)
			case gradient:
				s.Move(x, s.Eval(x), s.Grad())
			default:
				s.Move(x, s.LogProb(), nil)
			}
		})
	}
}

func redrawnAtTheWall(faulty bool) chain.Method {
	return metropolis(proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		for dst[0] = x[0] + r.NormFloat64(); faulty && dst[0] < 0; {
			dst[0] = x[0] + r.NormFloat64()
		}
		return 0
	}))
}

func unadjustedLangevin(faulty bool) chain.Method {
	if faulty {
		return mh.UnadjustedLangevin{StepSize: 0.4}
	}
	return mh.MALA{StepSize: 0.4}
}

// simultaneousGibbs draws both coordinates given the old ones, which keeps each
// marginal and loses the dependence.
func simultaneousGibbs(faulty bool) chain.Method {
	return stepFunc(func(s *chain.State, r *rng.Rand) {
		first := 0.6*s.X()[1] + 0.8*r.NormFloat64()
		given := first
		if faulty {
			given = s.X()[0]
		}
		s.Set([]float64{first, 0.6*given + 0.8*r.NormFloat64()})
	})
}

func missedLabel(faulty bool) chain.Method {
	return metropolis(proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		dst[0], dst[1] = float64(r.IntN(2+int(unless(faulty, 1)))), x[1]
		return 0
	}))
}

// Each kernel is tested with its fault and without, so that the fault is known to
// be what fails.
func TestEveryWrongKernelFails(t *testing.T) {
	pair := known{target.Func(2, func(x []float64) float64 { return -(x[0]*x[0] - 1.2*x[0]*x[1] + x[1]*x[1]) / 1.28 }), noDensity.exact}
	for _, c := range []struct {
		name   string
		on     known
		method func(faulty bool) chain.Method
		words  string
	}{
		{"a dropped Hastings term", normal, droppedHastingsTerm, "invariant"},
		{"a missing Jacobian", exponential, missingJacobian, "invariant"},
		{"a stale density in the kernel", pair, staleDensity, "invariant"},
		{"a stale density in the state", banana, staleState(false), "stale log density"},
		{"a stale gradient in the state", banana, staleState(true), "stale gradient"},
		{"a biased choice within the NUTS tree", logScale, smallNUTS, "invariant"},
		{"unadjusted Langevin", normal, unadjustedLangevin, "invariant"},
		{"a proposal redrawn at a wall", exponential, redrawnAtTheWall, "invariant"},
		{"simultaneous Gibbs updates", noDensity, simultaneousGibbs, "the correlation of x[1] and x[2] is too low"},
		{"a label that is never proposed", labelled, missedLabel, "x[1]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := kernelCase{on: c.on, method: c.method(true)}.test(t, tableTrials)
			mctest.Error(t, err, chaintest.ErrBiased, c.words)
			t.Log(err)
			if testing.Short() {
				return
			}
			if err := (kernelCase{on: c.on, method: c.method(false)}).test(t, tableTrials); err != nil {
				t.Errorf("without the fault: %v", err)
			}
		})
	}
}
