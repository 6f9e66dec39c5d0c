package variate

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Categorical draws an index with probability proportional to its weight, by
// inverting the cumulative weights. A draw takes O(log n) time, and new weights
// take O(n) and no allocation. For many draws from fixed weights, [Alias] is
// faster. The zero value has no weights: give it some with Reset or ResetLog.
type Categorical struct {
	cdf []float64
}

// NewCategorical returns the sampler of the weights, which need not sum to 1.
func NewCategorical(weights []float64) (*Categorical, error) {
	c := new(Categorical)
	if err := c.Reset(weights); err != nil {
		return nil, err
	}
	return c, nil
}

// Reset replaces the weights. They must be finite, not negative and not all 0.
// After an error c is as it was.
func (c *Categorical) Reset(weights []float64) error {
	scale, err := weightScale(weights)
	if err != nil {
		return err
	}
	c.cdf = c.cdf[:0]
	for _, w := range weights {
		c.cdf = append(c.cdf, w*scale)
	}
	c.accumulate()
	return nil
}

// ResetLog is [Categorical.Reset] for the logarithms of the weights, of any
// size. -Inf is a weight of 0; NaN and +Inf are errors.
func (c *Categorical) ResetLog(logWeights []float64) error {
	top := math.Inf(-1)
	for i, w := range logWeights {
		if !(w <= math.MaxFloat64) {
			return errs.Invalidf("variate: log weight %d is %g; it must be finite or -Inf", i, w)
		}
		top = max(top, w)
	}
	if math.IsInf(top, -1) {
		return errNoWeight(len(logWeights))
	}
	c.cdf = c.cdf[:0]
	for _, w := range logWeights {
		c.cdf = append(c.cdf, math.Exp(w-top))
	}
	c.accumulate()
	return nil
}

// accumulate turns weights into a CDF. Dividing last makes it exactly 1 from the
// last positive weight on, so rounding can never select a weight of 0.
func (c *Categorical) accumulate() {
	total := 0.0
	for i, w := range c.cdf {
		total += w
		c.cdf[i] = total
	}
	for i := range c.cdf {
		c.cdf[i] /= total
	}
}

// Quantile returns the generalised inverse of the CDF: the least index i of
// positive weight with F(i) ≥ u. It returns -1 if u is not in [0, 1], or if
// there are no weights.
func (c *Categorical) Quantile(u float64) int {
	if len(c.cdf) == 0 || !isProbability(u) {
		return -1
	}
	i, _ := slices.BinarySearch(c.cdf, max(u, math.SmallestNonzeroFloat64))
	return i
}

// Rand returns an index, or -1 if there are no weights.
func (c *Categorical) Rand(r *rng.Rand) int {
	return c.Quantile(r.OpenFloat64())
}

// weightScale checks the weights, and returns a power of two that brings the
// largest near 1, so that their sum cannot overflow and none is rounded.
func weightScale(weights []float64) (float64, error) {
	top := 0.0
	for i, w := range weights {
		if w != 0 && !isPositive(w) {
			return 0, errs.Invalidf("variate: weight %d is %g; it must be finite and not negative", i, w)
		}
		top = max(top, w)
	}
	if top == 0 {
		return 0, errNoWeight(len(weights))
	}
	return math.Ldexp(1, min(-math.Ilogb(top), 1023)), nil
}

func errNoWeight(n int) error {
	if n == 0 {
		return errs.Invalidf("variate: there are no weights; at least one must be positive")
	}
	return errs.Invalidf("variate: all %d weights are zero; at least one must be positive", n)
}

func isProbability(u float64) bool { return u >= 0 && u <= 1 }
