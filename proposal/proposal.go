// Package proposal says where a Metropolis-Hastings MCMC sampler tries next.
//
//	mh.Metropolis{Proposal: proposal.Gaussian(0.5)}
//
// [Gaussian], [GaussianCov], [Uniform], [StudentT] and [HitAndRun] are random
// walks, [Multiplicative] is one for positive values, and [Independent] ignores
// the current point. A constructor keeps a bad argument, and chain.Run reports it.
//
// For a proposal of your own, convert a function to [Func] or implement
// [Proposal]. Further abilities are optional interfaces, as in package io:
// [Cloner], [Density] and [Scaler]. A proposal that keeps anything from one call
// to the next must be a Cloner, and needs MarshalBinary and UnmarshalBinary methods
// for checkpoints.
package proposal

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Proposal is called from several goroutines at once, unless it is a [Cloner].
// It is a distribution q(dst|x) of candidates, given the current point.
type Proposal interface {
	// Propose writes a candidate to dst and returns log q(x|dst) - log q(dst|x),
	// which is 0 for a symmetric proposal. It sets every element of dst, which does
	// not arrive holding x. It neither keeps nor changes x, which does not overlap
	// dst, and all its randomness comes from r.
	//
	// Return a candidate outside the target's support as it is. The sampler
	// rejects it, whereas drawing again would change q and bias the chain.
	Propose(dst, x []float64, r *rng.Rand) (logRatio float64)
}

// Cloner is a proposal that is checked and cloned for each chain, so that it may
// have scratch space or state.
type Cloner interface {
	Proposal
	// Clone returns the same proposal, which shares nothing mutable with the
	// original, for a target of dim coordinates; or the reason why there is none.
	Clone(dim int) (Proposal, error)
}

// Density is a proposal that gives its density at any pair of points, which
// delayed rejection needs.
type Density interface {
	Proposal
	// LogProb returns log q(to|from), up to a constant that depends on neither.
	LogProb(to, from []float64) float64
}

// Scaler is a proposal whose steps have a size, which a sampler reports and, if
// asked, tunes on its own clone.
type Scaler interface {
	Cloner
	// Scale returns the size of the steps. It is positive.
	Scale() float64
	// SetScale changes it. Larger steps should be accepted less often.
	SetScale(scale float64)
}

// Func is a function that serves as a [Proposal]. Chains call it from several
// goroutines at once.
type Func func(dst, x []float64, r *rng.Rand) (logRatio float64)

// Propose calls f.
func (f Func) Propose(dst, x []float64, r *rng.Rand) float64 { return f(dst, x, r) }

// ErrInvalid is a bad argument. It is the same value in every package.
var ErrInvalid = errs.ErrInvalid

// Clone returns a proposal for one chain's own use on dim coordinates: a checked
// clone if p is a [Cloner], and otherwise p. A proposal that is built on others
// calls it from its own Clone method.
func Clone(p Proposal, dim int) (Proposal, error) {
	if errs.IsNil(p) {
		return nil, errs.Invalidf("proposal: the proposal is nil; make one with proposal.Gaussian")
	}
	cloner, ok := p.(Cloner)
	if !ok {
		return p, nil
	}
	clone, err := cloner.Clone(dim)
	if err == nil && errs.IsNil(clone) {
		return nil, errs.Invalidf("proposal: the Clone of %T returned neither a proposal nor an error", p)
	}
	return clone, err
}

// invalid is what a constructor makes of a bad argument.
type invalid struct{ err error }

func (p invalid) Clone(int) (Proposal, error) { return nil, p.err }

func (invalid) Propose(dst, _ []float64, _ *rng.Rand) float64 {
	for i := range dst {
		dst[i] = math.NaN()
	}
	return math.NaN()
}
