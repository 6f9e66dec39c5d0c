package finite

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// ErrInvalid matches, by [errors.Is], every error of this package but a context's.
var ErrInvalid = errs.ErrInvalid

// tolerance is the rounding allowed in a sum of probabilities, and between two
// flows that should balance.
const tolerance = 1e-9

// A Chain is a Markov chain with finitely many states. It never changes, so
// several goroutines may use it at once. Make one with [New], [FromRows] or
// [Metropolis]; the zero value has no states.
type Chain struct {
	p       *mat.Dense
	rows    []*variate.Alias
	classes []class
}

// New returns the chain that moves from state i to state j with probability
// p.At(i, j). It copies p. Each row must sum to 1 within 1e-9, and is rescaled to
// remove that rounding.
func New(p mat.Matrix) (*Chain, error) {
	if errs.IsNil(p) {
		return nil, errs.Invalidf("finite: the transition matrix is nil")
	}
	n, _ := p.Dims()
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = mat.Row(nil, i, p)
	}
	return FromRows(rows)
}

// FromRows is [New] for a matrix given by its rows.
func FromRows(rows [][]float64) (*Chain, error) {
	n := len(rows)
	if n == 0 {
		return nil, errs.Invalidf("finite: the transition matrix is empty")
	}
	for i, row := range rows {
		if len(row) != n {
			return nil, errs.Invalidf("finite: row %d has %d entries, but there are %d rows; the matrix must be square", i, len(row), n)
		}
		if err := checkDistribution(fmt.Sprint("row ", i), row); err != nil {
			return nil, err
		}
	}
	c := &Chain{p: mat.NewDense(n, n, nil), rows: make([]*variate.Alias, n)}
	for i, row := range rows {
		c.p.SetRow(i, row)
		var err error
		if c.rows[i], err = variate.NewAlias(row); err != nil {
			return nil, fmt.Errorf("finite: row %d: %w", i, err)
		}
	}
	normaliseRows(c.p)
	c.classes = classify(c.p)
	return c, nil
}

// States returns the number of states.
func (c *Chain) States() int {
	if c == nil {
		return 0
	}
	return len(c.rows)
}

// Matrix returns a copy of the transition matrix.
func (c *Chain) Matrix() *mat.Dense {
	if c.States() == 0 {
		return new(mat.Dense)
	}
	return mat.DenseCopyOf(c.p)
}

// Simulate fills path with a run of the chain, with start as its first element.
// A step takes constant time.
func (c *Chain) Simulate(path []int, start int, r *rng.Rand) error {
	if err := c.checkState(start); err != nil {
		return err
	}
	if r == nil {
		return errs.Invalidf("finite: the generator is nil; make one with rng.New")
	}
	state := start
	for i := range path {
		if i > 0 {
			state = c.rows[state].Rand(r)
		}
		path[i] = state
	}
	return nil
}
