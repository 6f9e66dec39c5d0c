package finite

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Power returns the m-step transition matrix, by repeated squaring.
func (c *Chain) Power(m int) (*mat.Dense, error) {
	if err := c.checkSteps(m); err != nil {
		return nil, err
	}
	return c.power(m), nil
}

func (c *Chain) power(m int) *mat.Dense {
	power, square := identity(c.States()), c.p
	for ; m > 0; m /= 2 {
		if m%2 == 1 {
			power = product(power, square)
		}
		if m > 1 {
			square = product(square, square)
		}
	}
	return power
}

// Marginal returns the distribution of the state m steps after it has the
// distribution initial.
func (c *Chain) Marginal(initial []float64, m int) ([]float64, error) {
	if err := c.checkSteps(m); err != nil {
		return nil, err
	}
	n := c.States()
	if len(initial) != n {
		return nil, errs.Invalidf("finite: the initial distribution has %d entries, but the chain has %d states", len(initial), n)
	}
	if err := checkDistribution("the initial distribution", initial); err != nil {
		return nil, err
	}
	marginal, step := mat.DenseCopyOf(mat.NewDense(1, n, initial)), c.p
	for ; m > 0; m-- {
		// A squaring costs as much as n steps of the vector, and halves their number.
		for m%2 == 0 && m > 2*n {
			step, m = product(step, step), m/2
		}
		marginal = product(marginal, step)
	}
	return marginal.RawRowView(0), nil
}

// product multiplies two matrices whose rows sum to 1. Restoring the sums keeps
// their rounding error from doubling with every squaring.
func product(a, b *mat.Dense) *mat.Dense {
	var ab mat.Dense
	ab.Mul(a, b)
	normaliseRows(&ab)
	return &ab
}

func normaliseRows(p *mat.Dense) {
	n, _ := p.Dims()
	for i := range n {
		row := p.RawRowView(i)
		floats.Scale(1/floats.Sum(row), row)
	}
}

func identity(n int) *mat.Dense {
	p := mat.NewDense(n, n, nil)
	for i := range n {
		p.Set(i, i, 1)
	}
	return p
}
