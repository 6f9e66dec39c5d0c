package finite

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/errs"
)

var errNoStates = errs.Invalidf("finite: the chain is nil or has no states; make it with New or FromRows")

func (c *Chain) checkState(state int) error {
	if c.States() == 0 {
		return errNoStates
	}
	if state < 0 || state >= c.States() {
		return errs.Invalidf("finite: there is no state %d; the states are 0 to %d", state, c.States()-1)
	}
	return nil
}

func (c *Chain) checkSteps(m int) error {
	if c.States() == 0 {
		return errNoStates
	}
	if m < 0 {
		return errs.Invalidf("finite: the number of steps is %d; it must not be negative", m)
	}
	return nil
}

// checkTarget checks a distribution on c's states that need not be normalised.
func (c *Chain) checkTarget(target []float64) error {
	if c.States() == 0 {
		return errNoStates
	}
	if len(target) != c.States() {
		return errs.Invalidf("finite: the target has %d entries, but the chain has %d states", len(target), c.States())
	}
	if err := checkEntries("the target", target); err != nil {
		return err
	}
	if floats.Max(target) == 0 {
		return errs.Invalidf("finite: all entries of the target are zero; at least one must be positive")
	}
	return nil
}

func checkDistribution(name string, p []float64) error {
	if err := checkEntries(name, p); err != nil {
		return err
	}
	if sum := floats.Sum(p); math.Abs(sum-1) > tolerance {
		return errs.Invalidf("finite: %s sums to %.12g, not 1; divide it by its sum, or transpose a matrix whose columns sum to 1", name, sum)
	}
	return nil
}

func checkEntries(name string, p []float64) error {
	for i, v := range p {
		if !(v >= 0) || math.IsInf(v, 1) {
			return errs.Invalidf("finite: entry %d of %s is %g; it must be finite and not negative", i, name, v)
		}
	}
	return nil
}
