package proposal

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Independent returns the proposal of the independence sampler, which draws every
// candidate from d. [target.FromQuantile] and [target.FromSource] make d from a
// gonum distribution. The result is a [Density], and may be shared between
// goroutines without cloning only if d may.
//
// Choose it when d is close to the target, with the same support and tails no
// lighter. If the target is at most M times d, at least 1/M of the candidates are
// accepted; if there is no such M, the chain sticks wherever d is too thin
// (Mengersen and Tweedie, "Rates of convergence of the Hastings and Metropolis
// algorithms", 1996).
func Independent(d target.Distribution) Proposal {
	if err := target.Validate(d); err != nil {
		return invalid{fmt.Errorf("proposal: the distribution given to Independent: %w", err)}
	}
	if !target.HasDensity(d) {
		return invalid{errs.Newf(target.ErrNoDensity, "proposal: the distribution given to Independent has no density; use target.MultiNormal, or mh.PCN if it is the prior")}
	}
	return independent{d}
}

type independent struct{ distribution target.Distribution }

func (p independent) Propose(dst, x []float64, r *rng.Rand) float64 {
	p.distribution.Draw(dst, r)
	return p.distribution.LogProb(x) - p.distribution.LogProb(dst)
}

func (p independent) LogProb(to, _ []float64) float64 { return p.distribution.LogProb(to) }

// Source lets a run look for mass that the distribution lacks.
func (p independent) Source() target.Distribution { return p.distribution }

func (p independent) Clone(dim int) (Proposal, error) {
	if own := p.distribution.Dim(); own != dim {
		return nil, errs.Invalidf("proposal: the distribution given to Independent has %d coordinates, and the target has %d", own, dim)
	}
	clone, ok := target.Clone(p.distribution).(target.Distribution)
	if !ok {
		return nil, errs.Invalidf("proposal: the Clone of %T, given to Independent, has no Draw method", p.distribution)
	}
	return independent{clone}, nil
}

func (p independent) MarshalBinary() ([]byte, error) {
	return codec.Marshal("proposal.Independent", 1, p.fields)
}

func (p independent) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "proposal.Independent", 1, p.fields)
}

func (p independent) fields(c *codec.Codec) {
	c.SameInt("the proposal's dimension", p.distribution.Dim())
}
