package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/mh/internal/mixture"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Auto is the method to try first on a density without a gradient, such as a
// simulator's. It is Metropolis-Hastings with a proposal that warm-up fits to the
// target: a mixture of Student t distributions, with heavy defensive tails. Most steps
// draw from the mixture afresh (Tierney, "Markov chains for exploring posterior
// distributions", 1994). The rest are local, and the worse the fit the more of them
// there are, until the method is a random walk. Each step takes one call of the density.
//
// It needs no start near the answer, in any units. The run optimises several random
// points, and passes over the peaks of negligible mass. Each chain then fits a normal at
// its peak, and refits it to the draws of 16 walkers, with more components as they are
// needed. The default warm-up ends once the fit has settled.
//
// Calls come in batches of about 16, in warm-up and after it, so [chain.Config.Workers]
// beyond the number of chains make a slow density's run faster, with the same draws.
//
// In a Gibbs block, under tempering and in SMC the density changes between steps. There
// the local steps and their warm-up are those of [Metropolis], and there are no batches.
// Above 64 coordinates it is Metropolis. The coordinates must be continuous, and the
// density the same at each call, though its last digits may be rough.
type Auto struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==
}

const (
	// Above this, a proposal that is fitted to draws is seldom accepted.
	maxFittedDim = 64
	// batch is the number of points that are evaluated together. It is fixed, so that
	// the workers change no draw.
	batch = 16
	// The fit is thin where the density's log ratio to it is this much above the usual.
	thinBy = 0.5
)

// NewKernel implements [chain.Method].
func (Auto) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := needDensity("Auto", t); err != nil {
		return nil, err
	}
	dim := t.Dim()
	if _, derived := t.(target.Derived); derived || dim > maxFittedDim {
		return asKernel(newWalkWithJumps(t))
	}
	k := &auto{trial: newTrial(dim), fitted: fitted{localShare: 1}, step: firstStep(dim), ahead: newPoints(dim)}
	k.saver = saver{"Auto", dim, k.fields}
	return k, nil
}

// points is a batch of them, with their log densities.
type points struct {
	xs       [][]float64
	logProbs []float64
}

func newPoints(dim int) points {
	p := points{logProbs: make([]float64, batch)}
	for range batch {
		p.xs = append(p.xs, make([]float64, dim))
	}
	return p
}

func (p *points) fields(c *codec.Codec) {
	for _, x := range p.xs {
		c.Floats(x)
	}
	c.Floats(p.logProbs)
}

// auto is the kernel of [Auto] on a density that stays the same.
type auto struct {
	trial
	saver
	fitted
	climber
	step           float64 // of the local moves, in the fit's standard deviations
	usualLogWeight float64 // the median log ratio of the density to the fit
	outgrown       bool    // a ridge went on after the fit was full

	// Independent candidates don't depend on the position, so they are evaluated ahead.
	ahead  points
	unused int

	swarm *swarm // nil outside warm-up
}

func (k *auto) Step(s *chain.State, r *rng.Rand) error {
	switch {
	case k.swarm != nil:
		return k.warmStep(s, r)
	case k.mixture == nil: // there was no warm-up
		r.FillNorm(k.candidate)
		vec.AddScaled(k.candidate, s.X(), walkScale(len(k.candidate)), k.candidate)
		k.try(s, 0, r)
	default:
		k.move(s, r)
	}
	return nil
}

func (k *auto) move(s *chain.State, r *rng.Rand) {
	from := s.LogProb() - k.mixture.LogProb(s.X())
	local := r.Float64() < k.localChance(from)
	var y []float64
	var logProb float64
	if local {
		k.proposeLocal(k.candidate, s.X(), r)
		y, logProb = k.candidate, s.Eval(k.candidate)
	} else {
		y, logProb = k.nextJump(s, r)
	}
	if k.decide(k.logRatio(local, from, logProb-k.mixture.LogProb(y)), r) {
		s.Move(y, logProb, nil)
	}
}

func (k *auto) thinness(logWeight float64) float64 { return logWeight - k.usualLogWeight - thinBy }

// localChance is the probability of a local step from a point at which the density has
// the given log ratio to the fit. Where that is high a jump would be refused, so the chain walks.
func (k *auto) localChance(logWeight float64) float64 {
	if excess := k.thinness(logWeight); excess > 0 {
		return min(k.localShare*math.Exp(excess), mostLocalShare)
	}
	return k.localShare
}

// logRatio is that of Metropolis and Hastings, between two log ratios of the density to
// the fit. Both kinds of step are reversible under the fit, but the way back may choose another.
func (k *auto) logRatio(local bool, from, to float64) float64 {
	there, back := k.localChance(from), k.localChance(to)
	if !local {
		there, back = 1-there, 1-back
	}
	return to - from + math.Log(back/there)
}

// proposeLocal varies the step's length, as the target may be much narrower than the fit in places.
func (k *auto) proposeLocal(dst, x []float64, r *rng.Rand) {
	k.mixture.Near(dst, x, k.step*r.ExpFloat64(), r)
}

func (k *auto) nextJump(s *chain.State, r *rng.Rand) (y []float64, logProb float64) {
	if k.unused == 0 {
		for _, x := range k.ahead.xs {
			k.mixture.Draw(x, r)
		}
		s.EvalAll(k.ahead.logProbs, k.ahead.xs)
		k.unused = batch
	}
	k.unused--
	return k.ahead.xs[k.unused], k.ahead.logProbs[k.unused]
}

// climber makes the kernel that embeds it a [chain.Climber].
type climber struct{}

func (climber) Climb(s *chain.State, _ *rng.Rand) {
	if math.IsInf(s.LogProb(), -1) {
		return
	}
	if end := optimise.Newton(s.EvalAll, s.X(), s.LogProb()); end.LogProb > s.LogProb() && end.Endless() == nil {
		s.Move(end.X, end.LogProb, nil)
	}
}

// TargetChanged implements [chain.Cacher].
func (k *auto) TargetChanged() { k.unused = 0 }

func (k *auto) Report(dst *chain.Stats) { dst.Accept, dst.StepSize = k.accept, k.step }

func (k *auto) tuningFields(c *codec.Codec) {
	mixture.Visit(c, &k.mixture, len(k.candidate))
	c.Float(&k.localShare, &k.step, &k.usualLogWeight)
	c.Bool(&k.outgrown)
}

func (k *auto) fields(c *codec.Codec) {
	k.tuningFields(c)
	c.Float(&k.accept) // which a step of warm-up may report again
	k.ahead.fields(c)
	c.Int(&k.unused)
	c.Require(k.unused >= 0 && k.unused <= batch, "the batch of candidates has the wrong size")
	k.swarmFields(c)
}
