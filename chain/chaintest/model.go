package chaintest

import (
	"strconv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Model is a Bayesian model, written twice: as a way to simulate parameters and
// data, and as a sampler of the posterior. [Geweke] and [Calibration] test whether
// the two agree. Parameters are on the scale that the posterior's LogProb takes.
// A small model with few data shows a mistake best.
type Model struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Dim is the number of parameters.
	Dim int
	// Prior overwrites dst with a draw from the prior, which must be proper.
	Prior func(dst []float64, r *rng.Rand)
	// Simulate returns new data, always of one length, given the parameters x,
	// which it neither keeps nor changes.
	Simulate func(x []float64, r *rng.Rand) (data []float64)
	// Posterior returns the target for the given data, and the method to test on
	// it. For a Gibbs sampler of conditionals alone, the target is a [target.Space].
	Posterior func(data []float64) (target.LogDensity, chain.Method)
}

func (m Model) check() error {
	if m.Dim < 1 {
		return errs.Invalidf("chaintest: Model.Dim is %d; it must be the number of parameters, at least 1", m.Dim)
	}
	if m.Prior == nil || m.Simulate == nil || m.Posterior == nil {
		return errs.Invalidf("chaintest: one of Model.Prior, Model.Simulate and Model.Posterior is nil; all three are needed")
	}
	return nil
}

// problem is a data set with its posterior.
type problem struct {
	data   []float64
	target target.LogDensity
	method chain.Method
}

// drawPrior returns parameters from the prior.
func (m Model) drawPrior(r *rng.Rand) ([]float64, error) {
	x := make([]float64, m.Dim)
	drawInto(x, m.Prior, r)
	for i, v := range x {
		if notFinite(v) {
			return nil, errs.Invalidf("chaintest: Model.Prior left %g in dst[%d]; it must set all %d elements to finite values", v, i, m.Dim)
		}
	}
	return x, nil
}

// pose simulates data from x, and returns the problem of inferring x from them.
func (m Model) pose(x []float64, r *rng.Rand) (problem, error) {
	p := problem{data: m.Simulate(x, r)}
	for i, v := range p.data {
		if notFinite(v) {
			return p, errs.Invalidf("chaintest: Model.Simulate gave %g as data[%d] for the parameters %s; data must be finite", v, i, errs.Point(x))
		}
	}
	p.target, p.method = m.Posterior(p.data)
	if err := target.Validate(p.target); err != nil {
		return p, err
	}
	if p.target.Dim() != m.Dim {
		return p, errs.Invalidf("chaintest: the target from Model.Posterior has dimension %d, and Model.Dim is %d", p.target.Dim(), m.Dim)
	}
	if !target.HasDensity(p.target) {
		return p, nil
	}
	if logProb := p.target.LogProb(x); notFinite(logProb) {
		return p, errs.Newf(ErrBiased, "chaintest: the posterior's log density is %g at the parameters %s that generated its data; Model.Posterior disagrees with Model.Prior or Model.Simulate", logProb, errs.Point(x))
	}
	return p, nil
}

// draw returns parameters from the prior, and a problem that they generated.
func (m Model) draw(r *rng.Rand) ([]float64, problem, error) {
	x, err := m.drawPrior(r)
	if err != nil {
		return nil, problem{}, err
	}
	p, err := m.pose(x, r)
	return x, p, err
}

func dataNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = "data[" + strconv.Itoa(i) + "]"
	}
	return names
}

// checkShape refuses a point with other quantities than the first one had.
func checkShape(names []string, point []float64) error {
	if len(point) != len(names) {
		return errs.Invalidf("chaintest: one simulation has %d quantities and another %d; Model.Simulate must always return data of one length, and Model.Posterior one kind of target", len(names), len(point))
	}
	return nil
}
