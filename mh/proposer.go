package mh

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
)

// watchedCalls is the number of a proposal's first calls that are checked for slips.
const watchedCalls = 1000

// proposer calls a user's proposal, and reports the slips that would otherwise give
// plausible but wrong draws, or a chain that never moves.
type proposer struct {
	proposal.Proposal
	x       []float64 // a copy of the position, which a faulty proposal may spoil
	watched int
}

func newProposer(p proposal.Proposal, dim int) proposer {
	return proposer{Proposal: p, x: make([]float64, dim)}
}

// propose writes a candidate to dst, and returns its log ratio.
func (p *proposer) propose(dst []float64, s *chain.State, r *rng.Rand) (logRatio float64, err error) {
	if p.watched < watchedCalls {
		logRatio, err = p.watch(dst, s.X(), r)
	} else {
		logRatio = p.Propose(dst, s.X(), r)
	}
	if err == nil && math.IsNaN(logRatio) && s.Eval(dst) > math.Inf(-1) {
		err = errs.Invalidf("mh: the proposal's log ratio is NaN from %s to %s; check its density at both (proposal.Multiplicative needs positive values)", errs.Point(s.X()), errs.Point(dst))
	}
	return logRatio, err
}

func (p *proposer) watch(dst, x []float64, r *rng.Rand) (float64, error) {
	p.watched++
	copy(p.x, x)
	vec.Fill(dst, math.NaN())
	logRatio := p.Propose(dst, p.x, r)
	if !slices.Equal(p.x, x) {
		return 0, errs.Invalidf("mh: the proposal changed x; its arguments are (dst, x, r), and it must write only to dst")
	}
	if i := slices.IndexFunc(dst, math.IsNaN); i >= 0 {
		return 0, errs.Invalidf("mh: the proposal left NaN in dst[%d] at x = %s; it must set every element of dst, so begin with copy(dst, x) to move only some", i, errs.Point(x))
	}
	return logRatio, nil
}
