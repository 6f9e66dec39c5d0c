package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/rng"
)

// acceptance returns the probability of a move whose Metropolis-Hastings ratio has
// the given logarithm. NaN comes of two ends outside the support, and gives 0.
func acceptance(logRatio float64) float64 {
	switch {
	case logRatio >= 0:
		return 1
	case logRatio < 0:
		return math.Exp(logRatio)
	}
	return 0
}

// trial is the accept step that every kernel shares.
type trial struct {
	candidate []float64
	accept    float64 // the last candidate's probability
}

func newTrial(dim int) trial { return trial{candidate: make([]float64, dim)} }

// decide reports whether to take a move with the given log ratio.
func (t *trial) decide(logRatio float64, r *rng.Rand) bool {
	t.accept = acceptance(logRatio)
	return r.Float64() < t.accept
}

// try evaluates the candidate, whose proposal has the given log ratio, and reports
// whether s moved there.
func (t *trial) try(s *chain.State, logRatio float64, r *rng.Rand) bool {
	logProb := s.Eval(t.candidate)
	moved := t.decide(logProb-s.LogProb()+logRatio, r)
	if moved {
		s.Move(t.candidate, logProb, nil)
	}
	return moved
}
