// Package iid holds what rejection and importance sampling share: a target
// paired with a proposal, the checks of both, and a table of independent draws.
package iid

import (
	"context"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Pair is a target and a proposal that fit together, for one goroutine's use.
type Pair struct {
	Target   target.LogDensity
	Proposal target.Distribution
	pkg      string
}

// newPair checks and clones t and q. Here and below, pkg starts the messages.
func newPair(pkg string, t target.LogDensity, q target.Distribution) (Pair, error) {
	if err := CheckDensity(pkg, "target", t); err != nil {
		return Pair{}, err
	}
	if errs.IsNil(q) {
		return Pair{}, errs.Invalidf("%s: the proposal is nil; make one with target.Normal, target.FromQuantile or target.FromSource", pkg)
	}
	if err := CheckDensity(pkg, "proposal", q); err != nil {
		return Pair{}, err
	}
	if q.Dim() != t.Dim() {
		return Pair{}, errs.Invalidf("%s: the target has %d coordinates and the proposal has %d; they must be equal", pkg, t.Dim(), q.Dim())
	}
	q, err := Clone(pkg, q)
	return Pair{target.Clone(t), q, pkg}, err
}

// Calls are a density's methods as plain functions, for an inner loop.
type Calls struct {
	LogProb func(x []float64) float64
	Draw    func(dst []float64, r *rng.Rand) // nil unless it is a distribution
	Natural func(dst, x []float64)           // nil if draws are reported as they are
}

// CallsOf returns t's methods. Package target's adapters hand over the functions
// behind theirs, since passing calls on costs as much as a cheap density does.
func CallsOf(t target.LogDensity) (c Calls) {
	if adapter, ok := t.(interface {
		Unwrapped() (func([]float64) float64, func([]float64, *rng.Rand), func(_, _ []float64))
	}); ok {
		c.LogProb, c.Draw, c.Natural = adapter.Unwrapped()
		return c
	}
	c.LogProb = t.LogProb
	if d, ok := t.(target.Distribution); ok {
		c.Draw = d.Draw
	}
	if transformed, ok := t.(target.Transformed); ok {
		c.Natural = transformed.Natural
	}
	return c
}

// CheckDensity reports a density that cannot be evaluated, by its role.
func CheckDensity(pkg, role string, t target.LogDensity) error {
	if err := target.Validate(t); err != nil {
		return fmt.Errorf("%s: the %s is not usable: %w", pkg, role, err)
	}
	if !target.HasDensity(t) {
		return errs.Newf(target.ErrNoDensity, "%s: the %s has no density, and this method must evaluate it", pkg, role)
	}
	return nil
}

// Clone is [target.Clone] for a distribution.
func Clone(pkg string, d target.Distribution) (target.Distribution, error) {
	clone, ok := target.Clone(d).(target.Distribution)
	if !ok {
		return nil, errs.Invalidf("%s: the Clone method of %T returns a value with no Draw method", pkg, d)
	}
	return clone, nil
}

// CheckRun reports a missing context or generator.
func CheckRun(ctx context.Context, pkg string, r *rng.Rand) error {
	switch {
	case ctx == nil:
		return errs.Invalidf("%s: the context is nil; pass context.Background()", pkg)
	case r == nil:
		return errs.Invalidf("%s: the generator is nil; pass rng.New(seed)", pkg)
	}
	return nil
}

// OddRatio returns log f - log g at the proposal's draw x, where that difference
// is NaN or +Inf. A target that is NaN has no mass there. An infinite target
// gives +Inf, and a proposal that denies its own draw gives an error.
func (p Pair) OddRatio(x []float64, logF, logG float64) (float64, error) {
	for _, v := range x {
		if math.IsNaN(v) {
			return 0, errs.Invalidf("%s: the proposal drew %s; check its parameters", p.pkg, errs.Point(x))
		}
	}
	switch {
	case math.IsNaN(logG) && !math.IsInf(logF, -1), math.IsInf(logG, -1) && logF > logG:
		return 0, errs.Invalidf("%s: the proposal's log density is %g at its own draw %s; check its parameters, and that Draw and LogProb agree", p.pkg, logG, errs.Point(x))
	case logF > math.Inf(-1):
		return math.Inf(1), nil
	}
	return math.Inf(-1), nil
}
