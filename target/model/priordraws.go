package model

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Prior returns n independent draws from the prior. What [Fit.Predict] makes of
// them is a prior predictive check.
//
// If a prior cannot be drawn from, the error is that of [Target.Split]. If the
// model has a Factor, which the draws do not heed, they come with [ErrFactor].
func (t *Target) Prior(n int, r *rng.Rand) (*Fit, error) {
	switch {
	case n < 1:
		return nil, errs.Invalidf("model: Prior: n is %d; it must be at least 1", n)
	case r == nil:
		return nil, errNoGenerator
	}
	width := t.width()
	if err := checkMemory(n, width); err != nil {
		return nil, err
	}
	parts, err := t.split()
	if err != nil {
		return nil, err
	}
	f := &Fit{compiled: t.compiled, draws: make([][]float64, n), fromPrior: true, cure: "an argument of its prior strays out of range; bound the parameters that it uses"}
	ancestral, natural := parts.draw.NewMachine(), t.natural.NewMachine()
	ancestral.Rand = r
	for i := range f.draws {
		f.draws[i] = slices.Clone(natural.Run(ancestral.Run(nil))[:width])
	}
	if _, err := f.at(zero, t.priorChecks(), nil); err != nil {
		return nil, err
	}
	return f, t.factorWarning("the draws of the prior leave")
}

// priorChecks finds an argument that has strayed, such as a negative scale, which
// may yet give a draw that looks sound.
func (c *compiled) priorChecks() (checks []graph.Check) {
	for _, p := range c.params {
		for _, check := range p.prior.drawChecks() {
			checks = append(checks, under(fmt.Sprintf("the prior of %q", p.name), check.Subject, check.Test))
		}
	}
	return checks
}
