package finite

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// minEpsilon is the least distance that stands clear of rounding.
const minEpsilon = 1e-12

// TotalVariation returns the total-variation distance between two distributions:
// the most by which they differ on any event, which is half of Σ |p[i] - q[i]|.
func TotalVariation(p, q []float64) (float64, error) {
	if len(p) != len(q) {
		return 0, errs.Invalidf("finite: p has %d entries and q has %d; they must have as many", len(p), len(q))
	}
	if err := cmp.Or(checkDistribution("p", p), checkDistribution("q", q)); err != nil {
		return 0, err
	}
	return totalVariation(p, q), nil
}

func totalVariation(p, q []float64) float64 {
	return min(floats.Distance(p, q, 1)/2, 1)
}

// Distance returns the total-variation distance from the stationary distribution
// after m steps, from the worst start. It never rises with m. The chain must
// have only one stationary distribution.
func (c *Chain) Distance(m int) (float64, error) {
	if err := c.checkSteps(m); err != nil {
		return 0, err
	}
	recurrent, err := c.onlyRecurrentClass()
	if err != nil {
		return 0, err
	}
	return worstDistance(c.power(m), c.stationaryOn(recurrent.order)), nil
}

// MixingTime returns the least m for which [Chain.Distance] is at most epsilon,
// which is by convention 1/4, and may be from 1e-12 to below 1. It takes about
// 2 log₂ m matrix products. A chain that never mixes, because it is periodic or
// has several stationary distributions, gives an error.
func (c *Chain) MixingTime(ctx context.Context, epsilon float64) (int, error) {
	if !(epsilon >= minEpsilon && epsilon < 1) {
		return 0, errs.Invalidf("finite: epsilon is %g; it must be at least %g and below 1, such as 0.25", epsilon, minEpsilon)
	}
	recurrent, err := c.onlyRecurrentClass()
	if err != nil {
		return 0, err
	}
	if recurrent.Period > 1 {
		return 0, errs.Invalidf("finite: the chain has period %d, so it never mixes; its lazy version (I + P)/2 does", recurrent.Period)
	}
	pi := c.stationaryOn(recurrent.order)
	mixed := func(power *mat.Dense) bool { return worstDistance(power, pi) <= epsilon }
	power, m := identity(c.States()), 0
	if mixed(power) {
		return 0, nil
	}

	squares := []*mat.Dense{c.p} // element k takes 2^k steps
	for k := 0; !mixed(squares[k]); k++ {
		if err := ctx.Err(); err != nil {
			return 0, fmt.Errorf("finite: stopped with the mixing time above %d: %w", 1<<k, err)
		}
		if 1<<k > math.MaxInt/2 {
			return 0, errs.Invalidf("finite: the chain has not mixed after %d steps; it is almost reducible or almost periodic", 1<<k)
		}
		squares = append(squares, product(squares[k], squares[k]))
	}
	// Find the last step before mixing, one binary digit at a time.
	for k := len(squares) - 2; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return 0, fmt.Errorf("finite: stopped with the mixing time above %d: %w", m, err)
		}
		if later := product(power, squares[k]); !mixed(later) {
			power, m = later, m+1<<k
		}
	}
	return m + 1, nil
}

func (c *Chain) onlyRecurrentClass() (class, error) {
	if c.States() == 0 {
		return class{}, errNoStates
	}
	var only class
	for _, k := range c.classes {
		if k.Recurrent && only.Recurrent {
			return class{}, errs.Invalidf("finite: the chain has several stationary distributions, since states %d and %d are recurrent and cannot reach each other; see Classes",
				only.States[0], k.States[0])
		}
		if k.Recurrent {
			only = k
		}
	}
	return only, nil
}

func worstDistance(power *mat.Dense, pi []float64) float64 {
	worst := 0.0
	for start := range pi {
		worst = max(worst, totalVariation(power.RawRowView(start), pi))
	}
	return worst
}
