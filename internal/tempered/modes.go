package tempered

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

const (
	maxJumpDim = 100 // beyond it, a normal fitted to a sample is seldom accepted
	maxModes   = 32
)

// CanJump reports whether the target takes candidates from a mixture of normals.
func (p *Path) CanJump() bool { return p.hasDensity && !p.discrete && p.Dim() <= maxJumpDim }

// Modes is a mixture with a normal for each mode that a sample has shown.
//
// Tempering shifts the mass from narrow modes to wide ones, by the ratio of their
// volumes, so it reaches a narrow mode rarely and weighs it slowly (Woodard,
// Schmidler and Huber, 2009). Independent candidates from the mixture reach it at
// once, after it has been found once.
type Modes struct {
	// Peaks holds the sample's highest draw in each mode, even in one with too few
	// for a normal. A checkpoint leaves them out.
	Peaks []Draw

	dim   int
	modes []mode
}

type mode struct {
	weight    float64
	mean, cov []float64

	logWeight float64
	normal    target.Gaussian
}

func (m *mode) setWeight(weight float64) { m.weight, m.logWeight = weight, math.Log(weight) }

// build fails if the covariance is singular.
func (m *mode) build() error {
	m.logWeight, m.normal = math.Log(m.weight), target.MultiNormal(m.mean, mat.NewSymDense(len(m.mean), m.cov))
	return target.Validate(m.normal)
}

// With returns the mixture of m and some more, whose normals share a part of the weight evenly.
func (m *Modes) With(more ...*Modes) *Modes {
	const addedShare = 0.3
	all := &Modes{dim: m.dim, modes: slices.Clone(m.modes)}
	for _, other := range more {
		all.modes = append(all.modes, other.modes...)
	}
	added := all.Len() - m.Len()
	for i := range all.modes {
		if fit := &all.modes[i]; i >= m.Len() {
			fit.setWeight(addedShare / float64(added))
		} else if added > 0 {
			fit.setWeight((1 - addedShare) * fit.weight)
		}
	}
	return all
}

// Len returns the number of modes.
func (m *Modes) Len() int { return len(m.modes) }

// Dim implements [target.Distribution].
func (m *Modes) Dim() int { return m.dim }

// LogProb implements [target.Distribution].
func (m *Modes) LogProb(x []float64) float64 {
	sum := m.modes[0].logWeight + m.modes[0].normal.LogProb(x)
	for i := 1; i < len(m.modes); i++ {
		term := m.modes[i].logWeight + m.modes[i].normal.LogProb(x)
		sum = max(sum, term) + math.Log1p(math.Exp(-math.Abs(sum-term)))
	}
	return sum
}

// Draw implements [target.Distribution].
func (m *Modes) Draw(dst []float64, r *rng.Rand) {
	m.modes[pick(len(m.modes), func(i int) float64 { return m.modes[i].weight }, r)].normal.Draw(dst, r)
}

// Mean returns the centre of mode i.
func (m *Modes) Mean(i int) []float64 { return m.modes[i].mean }

// Nearest returns the mode whose normal is highest at x.
func (m *Modes) Nearest(x []float64) (nearest int) {
	highest := math.Inf(-1)
	for i := range m.modes {
		if logProb := m.modes[i].normal.LogProb(x); logProb > highest {
			nearest, highest = i, logProb
		}
	}
	return nearest
}

// Jump returns the independence sampler on m for this walker, or nil if m is empty.
func (w *Walker) Jump(m *Modes) (chain.Kernel, error) {
	if m.Len() == 0 {
		return nil, nil
	}
	return mh.Metropolis{Proposal: proposal.Independent(m)}.NewKernel(w.density.exposed())
}

// Fields visits the state for a checkpoint.
func (m *Modes) Fields(c *codec.Codec, dim int) {
	count := len(m.modes)
	c.Int(&count)
	c.Require(count == 0 || count > 0 && count <= maxModes && dim <= maxJumpDim, "it has too many modes")
	if c.Loading() {
		m.dim, m.modes = dim, make([]mode, count)
		for i := range m.modes {
			m.modes[i].mean, m.modes[i].cov = make([]float64, dim), make([]float64, dim*dim)
		}
	}
	for i := range m.modes {
		fit := &m.modes[i]
		c.Float(&fit.weight)
		c.Floats(fit.mean)
		c.Floats(fit.cov)
		if c.Loading() {
			c.Require(fit.weight > 0 && fit.build() == nil, "a mode is not a normal distribution")
		}
	}
}
