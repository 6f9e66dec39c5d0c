package mh

import (
	"context"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

func runError(density target.LogDensity, m chain.Method, init ...[]float64) error {
	_, err := chain.Run(context.Background(), density, m, chain.Config{Chains: 1, Seed: mctest.Seed(15), Init: init})
	return err
}

var stay = proposal.Func(func(dst, x []float64, _ *rng.Rand) float64 { copy(dst, x); return 0 })

func TestBadOptions(t *testing.T) {
	walk, nan := proposal.Gaussian(1), math.NaN()
	indefinite := mat.NewSymDense(2, []float64{1, 2, 2, 1})
	for words, m := range map[string]chain.Method{
		"scale of Gaussian is -1":                    Metropolis{Proposal: proposal.Gaussian(-1)},
		"scale of Gaussian is 0":                     Metropolis{Proposal: proposal.Gaussian(0)},
		"made for 3 coordinates":                     Metropolis{Proposal: proposal.Gaussian(1, 2, 3)},
		"proposal is nil":                            Metropolis{Proposal: proposal.Func(nil)},
		"Metropolis.TargetAccept is 1":               Metropolis{TargetAccept: 1},
		"set TuneScale":                              Metropolis{Proposal: walk, TargetAccept: 0.3},
		"no scale to tune":                           Metropolis{Proposal: stay, TuneScale: true},
		"countingWalk is 0":                          Metropolis{Proposal: &countingWalk{}, TuneScale: true},
		"Adaptive.Scale is NaN":                      Adaptive{Scale: nan},
		"Adaptive.UpdateEvery is -1":                 Adaptive{UpdateEvery: -1},
		"Adaptive.Covariance is not positive":        Adaptive{Covariance: indefinite},
		"Adaptive.Covariance is nil":                 Adaptive{Covariance: (*mat.SymDense)(nil)},
		"DRAM.Covariance is 1 by 1":                  DRAM{Covariance: mat.NewSymDense(1, nil)},
		"DRAM.Tries is 11":                           DRAM{Tries: 11},
		"DRAM.Shrink is 5":                           DRAM{Shrink: 5},
		"Proposals[1]: proposal: the proposal is":    DelayedRejection{Proposals: []proposal.Proposal{walk, nil}},
		"Proposals[0], a proposal.Func, gives no":    DelayedRejection{Proposals: []proposal.Proposal{stay}},
		"SingleComponent.Scale[1] is 0":              SingleComponent{Scale: []float64{1, 0}},
		"3 values for 2 coordinates":                 SingleComponent{Scale: []float64{1, 1, 1}},
		"its Scale fixes":                            SingleComponent{Scale: []float64{1}, TargetAccept: 0.5},
		"SingleComponent.TargetAccept is -1":         SingleComponent{TargetAccept: -1},
		"PCN.StepSize is 1.5":                        PCN{StepSize: 1.5},
		"PCN has a TargetAccept":                     PCN{StepSize: 0.5, TargetAccept: 0.5},
		"MALA.StepSize is +Inf":                      MALA{StepSize: math.Inf(1)},
		"MALA.Covariance is not positive":            MALA{Covariance: indefinite},
		"UnadjustedLangevin.StepSize is -1":          UnadjustedLangevin{StepSize: -1},
		"UnadjustedLangevin.Decay is 2":              UnadjustedLangevin{Decay: 2},
		"where the log density is not finite; lower": UnadjustedLangevin{StepSize: 5},
	} {
		mctest.Error(t, runError(skewed(2), m), chain.ErrInvalid, words)
	}
}

func TestUnfitTargets(t *testing.T) {
	for _, m := range everyMethod(2) {
		_, err := m.method.NewKernel(nil)
		mctest.Error(t, err, chain.ErrInvalid, "nil")
		kind := target.ErrNoDensity
		if _, needsPrior := m.method.(PCN); needsPrior {
			kind = target.ErrNoPrior
		}
		mctest.Error(t, runError(target.Space(2), m.method), kind, "mh: ")
	}
	noGradient := target.Func(2, zoo.Banana().LogProb)
	mctest.Error(t, runError(noGradient, MALA{}), target.ErrNoGradient, "MALA", "mh.Metropolis{}")
	mctest.Error(t, runError(noGradient, UnadjustedLangevin{}), target.ErrNoGradient, "UnadjustedLangevin")
	mctest.Error(t, runError(target.NewPosterior(noGradient, noGradient), PCN{}), target.ErrNoPrior, "Gaussian")
	mctest.Error(t, runError(derived{zoo.Banana()}, PCN{}), target.ErrNoPrior, "a test")
	mctest.Error(t, runError(target.NewPosterior(target.Normal([]float64{0}, 1), target.Space(1)), PCN{}), target.ErrNoDensity, "likelihood")
}

// Each of these would otherwise give a chain that never moves, or runs off.
func TestFaultsDuringARun(t *testing.T) {
	flatInOne := target.GradFunc(2, func(grad, x []float64) float64 {
		grad[0] = -x[0]
		return -x[0] * x[0] / 2
	})
	for _, m := range []chain.Method{Metropolis{}, Auto{}, DRAM{}, MALA{}, SingleComponent{}} {
		mctest.Error(t, runError(flatInOne, m), target.ErrImproper, "improper", "coordinate 1")
	}
	flat := target.Func(1, func([]float64) float64 { return 0 })
	mctest.Error(t, runError(flat, Metropolis{Proposal: proposal.Gaussian(1), TuneScale: true}), target.ErrImproper, "improper")

	onLogs := proposal.Multiplicative(1)
	for _, m := range []chain.Method{Metropolis{Proposal: onLogs}, DelayedRejection{Proposals: []proposal.Proposal{onLogs}}} {
		mctest.Error(t, runError(zoo.StdNormal(1), m, []float64{-1}), chain.ErrInvalid, "NaN from [-1]", "positive")
	}

	badGradient := target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = math.NaN()
		return -x[0] * x[0]
	})
	mctest.Error(t, runError(badGradient, MALA{}), target.ErrGradient, "[NaN]")
	mctest.Error(t, runError(badGradient, UnadjustedLangevin{StepSize: 0.1}), target.ErrGradient, "[NaN]")

	prior := target.NormalFromSampler([]float64{0}, func(dst []float64, r *rng.Rand) { r.FillNorm(dst) })
	impossible := target.NewPosterior(prior, target.Func(1, func([]float64) float64 { return math.NaN() }))
	mctest.Error(t, runError(impossible, PCN{}), chain.ErrNoStart, "Config.Init")
}

// faulty has a real proposal's density, and another way to propose.
type faulty struct {
	proposal.Density
	propose proposal.Func
}

func (p faulty) Propose(dst, x []float64, r *rng.Rand) float64 { return p.propose(dst, x, r) }

func TestSlipsInAProposalAreNamed(t *testing.T) {
	for words, propose := range map[string]proposal.Func{
		"must set every element": func(dst, x []float64, r *rng.Rand) float64 {
			i := r.IntN(2)
			dst[i] = x[i] + r.NormFloat64()
			return 0
		},
		"changed x": func(x, dst []float64, r *rng.Rand) float64 { return proposal.Gaussian(1).Propose(dst, x, r) },
	} {
		p := faulty{proposal.Gaussian(1).(proposal.Density), propose}
		for _, m := range []chain.Method{Metropolis{Proposal: p}, DelayedRejection{Proposals: []proposal.Proposal{proposal.Gaussian(9), p}}} {
			mctest.Error(t, runError(zoo.StdNormal(2), m), chain.ErrInvalid, words)
		}
	}
}

func TestMALAFailsOnlyOnABadGradientWhereThereIsMass(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		badAbove := func(edge float64) target.LogDensity {
			return target.GradFunc(1, func(grad, x []float64) float64 {
				grad[0] = -x[0]
				if x[0] > edge {
					grad[0] = bad
				}
				return -x[0] * x[0] / 2
			})
		}
		mctest.Error(t, runError(badAbove(1.5), MALA{StepSize: 1}, []float64{0}), target.ErrGradient, "density is finite")
		if err := runError(badAbove(10), MALA{StepSize: 50}, []float64{0}); err != nil {
			t.Error(err)
		}
	}
}
