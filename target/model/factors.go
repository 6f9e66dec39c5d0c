package model

import (
	"errors"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// ErrFactor is a warning, and comes with a result that is whole: the model has a
// [Model.Factor], which has no distribution, so a simulation leaves it out. Go on
// if that is right, as when a prediction leaves out a prior or other data.
var ErrFactor = errors.New("a Factor is left out")

func (c *compiled) factorWarning(subject string) error {
	factors := c.factorsBut(nil)
	if factors == nil {
		return nil
	}
	return errs.Newf(ErrFactor, "model: %s out each Factor, here %q, which cannot be drawn from; if that is right, "+
		"the result stands: let errors.Is(err, model.ErrFactor) pass", subject, factors)
}

func (c *compiled) factorsBut(named []string) (factors []string) {
	for _, t := range c.terms {
		if t.distribution == nil && !slices.Contains(named, t.name) {
			factors = append(factors, t.name)
		}
	}
	return factors
}
