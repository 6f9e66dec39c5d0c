package rejection

import (
	"context"
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// Findings returns the reasons not to trust the draws, if any: a fault of the
// target's density, such as NaNs or a random value, or a proposal that misses a
// part of the target. The first call evaluates both, a few times, or some hundreds
// of times a coordinate if the proposal's support has an edge, so make it before
// the target's data change.
func (r *Result) Findings() []diagnostics.Finding {
	if r.findings == nil {
		return nil
	}
	return iid.CloneFindings(r.findings())
}

// inspect returns the findings of a run that made so many draws, with this error in log Z.
func (s *sampler) inspect(draws int, stdErr float64) []diagnostics.Finding {
	pilot := s.Resampled()
	findings := s.Inspect(pilot)
	if u := s.Cover(context.Background(), s.Target.LogProb, pilot); u.BiasesDraws(float64(draws)) || u.Biases(stdErr) {
		findings = append(findings, u.Finding())
	}
	return findings
}

// Findings returns the faults of the density that would make the draws wrong, as
// [Result.Findings] does. It evaluates the density a few times, and allocates.
func (a *Adaptive) Findings() []diagnostics.Finding {
	h := &a.hull
	if h.n < 2 || !h.build() { // it has failed, with an error
		return nil
	}
	var findings []diagnostics.Finding
	if a.probedNaN || h.lowerIsNaN && h.reaches(h.lower) || h.upperIsNaN && h.reaches(h.upper) {
		findings = watch.NaNs(a.nans, watch.LatestFailure(a.density()))
	}
	w := watch.New(pkg, a.density())
	w.Observe([]float64{h.knots[(h.peak+1)%h.n].x})
	return append(findings, w.Inspect([]float64{h.knots[h.peak].x})...)
}

// reaches reports whether the envelope has any height at x, which is beyond the knots.
// A NaN further out, where only a search went, cuts nothing off.
func (h *hull) reaches(x float64) bool {
	const logNegligible = -30
	outer := &h.pieces[0]
	if x > h.knots[0].x {
		outer = &h.pieces[2*h.n-1]
	}
	return outer.at(x) > h.top+logNegligible
}

// density returns the log density as a target.
func (a *Adaptive) density() target.LogDensity {
	if a.target != nil {
		return a.target
	}
	return target.WithNames(target.Func(1, func(x []float64) float64 { return a.logProb(x[0]) }), "x")
}

// recover is deferred, and turns a panic into an error that names the point. It
// also tells a random density from one that is not log-concave.
func (a *Adaptive) recover(err *error) {
	if value := recover(); value != nil {
		*err = watch.At(errs.Panicked(errs.ErrPanic, pkg, value), a.density(), []float64{a.latest})
	} else if *err != nil && errors.Is(*err, ErrNotLogConcave) {
		*err = blameRandomness(*err, a.density(), []float64{a.latest})
	}
}

// checkDensity reports a density that has no bound worth the name, since it is
// random or huge at the best point of a search.
func (s *search) checkDensity() error {
	for _, f := range s.Inspect([][]float64{s.best}) {
		if f.Kind == watch.KindRandom || f.Kind == watch.KindHuge {
			return errs.Invalidf("rejection: no bound can be found. %s", watch.Text(f))
		}
	}
	return nil
}

// explain adds to a broken envelope's error that the density is random, if it is.
func explain(run *iid.Run, err error) error {
	if e, ok := errors.AsType[*EnvelopeError](err); ok {
		return blameRandomness(err, run.Target, e.Point)
	}
	return err
}

// blameRandomness adds to err the finding that t is random at x, if it is.
func blameRandomness(err error, t target.LogDensity, x []float64) error {
	for _, f := range watch.New(pkg, t).Inspect(x) {
		if f.Kind == watch.KindRandom {
			return fmt.Errorf("%w. %s", err, watch.Text(f))
		}
	}
	return err
}
