package mh

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// learning says what a first warm-up learns before it settles the scale.
type learning int

const (
	nothing   learning = iota // not even the scale
	scaleOnly                 // the covariance is the user's
	byAxes                    // a search for the target's axes
	byDraws                   // a shorter search, then the covariance of the draws
)

// bestLearning picks for a method that promises no more than a good proposal. The
// draws of a Gibbs block, or of a tempered chain that swaps modes, spread far wider
// than the density that each step faces; and in many dimensions they are too few.
func bestLearning(t target.LogDensity) learning {
	if _, derived := t.(target.Derived); derived || t.Dim() > 100 {
		return byAxes
	}
	return byDraws
}

// geometry is the covariance and scale of a Gaussian proposal, and their warm-up,
// which the walks and the Langevin methods share. That has up to three stages: a
// search for axes, whose moves replace the kernel's own; the covariance of the
// kernel's draws; and the scale alone.
//
// A later warm-up starts near the target and may step a whole population, so it
// goes straight to the second stage, as does one too short for a search.
type geometry struct {
	trial
	factor *shape.Factor
	scale  tunedScale

	learning    learning
	updateEvery int
	given       linalg.Lower // the factor of the user's covariance, if any
	idealScale  float64      // on a normal whose covariance is the factor's
	derived     bool         // the density may change between steps

	shortcut   shortcut
	searched   bool
	search     *shape.Search
	covariance *shape.Covariance
	shapeSteps int // left for the first two stages
	scaleSteps int // of the third
}

// newGeometry starts from cov, or from the identity if that is nil.
func newGeometry(method string, t target.LogDensity, cov mat.Symmetric, l learning, idealScale, targetAccept float64) (geometry, error) {
	dim := t.Dim()
	g := geometry{
		trial: newTrial(dim), factor: shape.NewFactor(dim), scale: tunedScale{value: idealScale, targetAccept: targetAccept},
		learning: l, updateEvery: max(50, 10*dim), idealScale: idealScale,
	}
	_, g.derived = t.(target.Derived)
	if cov == nil {
		return g, nil
	}
	var err error
	if g.given, err = linalg.Cholesky("mh: "+method+".Covariance", cov, dim); err == nil {
		g.factor.SetLower(g.given)
	}
	return g, err
}

// DefaultWarmup grows as d², like the number of correlations.
func (g *geometry) DefaultWarmup() int {
	dim := min(len(g.candidate), 1e6)
	switch {
	case g.learning <= scaleOnly:
		return scaleWarmup
	case dim > shape.MaxDense:
		return scaleWarmup + 400*dim
	}
	return 1000 + 1500*min(dim, 100) + 6*dim*dim
}

func (g *geometry) BeginWarmup(steps int) {
	g.search, g.covariance, g.shortcut = nil, nil, shortcut{allowed: g.shortcut.allowed}
	if g.learning == nothing {
		return
	}
	g.scale.begin(steps)
	if g.learning == scaleOnly {
		return
	}
	g.scaleSteps = min(steps/6, scaleWarmup)
	g.shapeSteps = steps - g.scaleSteps
	sweeps := g.shapeSteps / len(g.candidate)
	if g.searched || sweeps < shape.MinSweeps {
		g.covariance = shape.NewCovariance(g.factor)
		return
	}
	least := sweeps
	if g.learning == byDraws {
		least = max(sweeps/4, 4*shape.MinSweeps)
	}
	if g.shortcut.allowed && steps == g.DefaultWarmup() {
		g.shortcut.trying, least = true, shortSweeps
	}
	// The search's lengths take over the size of the steps.
	vec.Affine(g.factor.Lengths, g.scale.value/g.idealScale, g.factor.Lengths, 0)
	g.scale.value = g.idealScale
	g.search = shape.NewSearch(g.factor, least, sweeps)
}

func (g *geometry) EndWarmup() {
	if g.covariance != nil {
		g.covariance.Update(g.factor)
	}
	if g.search != nil {
		// Cut short, its lengths are rough, and a long step sticks where a short one
		// is only slow.
		vec.Affine(g.factor.Lengths, 0.5, g.factor.Lengths, 0)
	}
	g.search, g.covariance, g.shortcut = nil, nil, shortcut{allowed: g.shortcut.allowed}
	g.scale.end()
}

// searchStep takes the place of the kernel's step while there is a search.
func (g *geometry) searchStep(s *chain.State, r *rng.Rand) error {
	g.shapeSteps--
	for g.search.Probing() {
		g.search.Probe(s.X(), s.Eval)
		if !g.derived {
			break // the rest can wait, so that a cancelled run stops soon
		}
	}
	g.accept = 0
	if g.search.Probing() {
		return nil
	}
	g.search.Propose(g.candidate, s.X(), r)
	moved := g.try(s, 0, r)
	if moved && isEndless(s.X()) {
		return errImproper(s.X())
	}
	g.search.Observe(g.accept, moved, s.LogProb())
	if g.search.Done() {
		g.endSearch()
	}
	return nil
}

func (g *geometry) endSearch() {
	g.search, g.searched = nil, true
	g.scale.begin(g.shapeSteps + g.scaleSteps)
	if g.shapeSteps > g.updateEvery && g.learning == byDraws {
		g.covariance = shape.NewCovariance(g.factor)
	}
}

// learn follows one of the kernel's own steps.
func (g *geometry) learn(s *chain.State, accept float64) error {
	if !g.scale.tuning {
		return nil
	}
	g.scale.observe(accept)
	if g.covariance != nil {
		g.covariance.Add(s.X(), s.LogProb())
		g.shapeSteps--
		due := g.shapeSteps%g.updateEvery == 0
		if due && g.shortcut.trying {
			g.judgeShortcut()
		} else if due {
			g.covariance.Update(g.factor)
		}
		if g.shapeSteps <= 0 {
			g.covariance = nil
			g.scale.tuner.Loosen()
		}
	}
	return g.scale.checkBounded(s.X())
}

func (g *geometry) Report(dst *chain.Stats) { dst.Accept, dst.StepSize = g.accept, g.scale.value }

func (g *geometry) fields(c *codec.Codec) {
	c.SameInt("what warm-up learns", int(g.learning))
	c.SameInt("UpdateEvery", g.updateEvery)
	c.SameInt("the size of Covariance", g.given.Dim)
	for _, entry := range g.given.Data {
		c.SameFloat("the Cholesky factor of Covariance", entry)
	}
	g.factor.Fields(c)
	g.scale.fields(c)
	g.shortcut.fields(c)
	c.Bool(&g.searched)
	c.Int(&g.shapeSteps)
	c.Int(&g.scaleSteps)
	if shape.Optional(c, &g.search, func() *shape.Search { return shape.NewSearch(g.factor, 0, 0) }) {
		g.search.Fields(c)
	}
	if shape.Optional(c, &g.covariance, func() *shape.Covariance { return shape.NewCovariance(g.factor) }) {
		g.covariance.Fields(c)
	}
}
