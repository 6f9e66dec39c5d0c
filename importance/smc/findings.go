package smc

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// Findings returns each reason to doubt the estimates, with its cure, and is empty
// if the run is sound. Their Rows index [Result.Names].
func (r *Result) Findings() []diagnostics.Finding { return slices.Clone(r.findings) }

// Notes returns the [Result.Findings] as text.
func (r *Result) Notes() []string { return watch.Notes(r.findings) }

// judge gives the findings on a finished run, with the causes before their effects.
func (s *sampler) judge(t target.LogDensity, res *Result, a audit) (findings []diagnostics.Finding, err error) {
	path := s.workers[0].path
	defer path.Recover(&err)
	w, last, draws := watch.New(pkg, t), 0, make([][]float64, len(res.pooled))
	for i, row := range res.pooled {
		last, draws[i] = row, s.x(row)
	}
	w.ObserveAll(draws)
	x := s.x(last)
	if err := w.Probe(x); err != nil {
		return nil, err
	}
	var grad []float64
	troubled := count(s.divergent) + count(s.saturated)
	if d, ok := t.(target.Differentiable); ok && troubled > 0 {
		grad = make([]float64, len(x))
		d.LogProbGrad(grad, x)
	}
	return slices.Concat(
		s.nanFindings(tempered.Draw{X: x, Point: s.points[last]}), w.Inspect(x), w.Gradient(x, grad, troubled, len(s.points)),
		path.Uncovered(draws), s.kernelFindings, s.verdictOnDraws(t, res), s.unmixed, s.lateMode(a), s.disagreement(),
	), nil
}

// nanFindings counts every NaN at β = 1, as a chain does, and looks for a hole among the others.
func (s *sampler) nanFindings(draw tempered.Draw) []diagnostics.Finding {
	if s.nans > 0 {
		return watch.NaNs(s.nans, s.failure.Describe(s.workers[0].path.Target()))
	}
	for _, nan := range s.hotNaNs {
		if at := s.workers[0].path.Hole(nan, draw); at != "" {
			return []diagnostics.Finding{tempered.HoleFinding(at)}
		}
	}
	return nil
}

// verdictOnDraws returns those findings of a chain's summary that don't depend on the
// order of the draws. It takes each particle, and its last transition, as one draw.
func (s *sampler) verdictOnDraws(t target.LogDensity, res *Result) []diagnostics.Finding {
	// One divergence fails a default run of chains, which has so many transitions.
	const defaultTransitions = 4000
	kinds := []string{"not-finite", "saturated"}
	if count(s.divergent)*defaultTransitions >= len(s.points) {
		kinds = append(kinds, "divergent")
	}
	if !s.workers[0].path.Discrete() { // else a constant is just certain
		kinds = append(kinds, "unmoved", "few-values")
	}
	d := diagnostics.Draws{Names: res.Names(), Roles: watch.Roles(t), Divergent: [][]bool{s.divergent}, Saturated: [][]bool{s.saturated}}
	for i := range d.Names {
		d.Params = append(d.Params, [][]float64{res.particles.Column(i)})
	}
	summary, err := diagnostics.Summarize(d)
	if err != nil {
		panic("smc: the particles gave a malformed table: " + err.Error())
	}
	return slices.DeleteFunc(summary.Findings, func(f diagnostics.Finding) bool { return !slices.Contains(kinds, f.Kind) })
}

func count(flags []bool) (n int) {
	for _, set := range flags {
		if set {
			n++
		}
	}
	return n
}

func (s *sampler) disagreement() []diagnostics.Finding {
	runs, ess := float64(len(s.logZ)), importance.ESS(s.logZ)
	if ess >= max(runs/2, 1.5) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    "disagreement",
		Problem: fmt.Sprintf("The runs disagree on the evidence: the %.0f count as %.1f, so the standard errors may be too small.", runs, ess),
		Advice:  "Raise Config.Particles.",
	}}
}
