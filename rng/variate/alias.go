package variate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/rng"
)

// Alias draws an index with probability proportional to its weight in constant
// time, after a set-up of O(n) (Walker, 1977; Vose, "A linear algorithm for
// generating random numbers with a given distribution", 1991). Choose it for
// many draws from fixed weights, and [Categorical] otherwise.
type Alias struct {
	columns []column
}

// A column holds 1/n of the probability, shared between its own index and one other.
type column struct {
	own   float64
	other int
}

// NewAlias returns the alias table of the weights, which need not sum to 1. They
// must be finite, not negative and not all 0.
func NewAlias(weights []float64) (*Alias, error) {
	scale, err := weightScale(weights)
	if err != nil {
		return nil, err
	}
	scaled := floats.ScaleTo(make([]float64, len(weights)), scale, weights)
	mean := floats.SumCompensated(scaled) / float64(len(weights))
	heaviest := floats.MaxIdx(weights)

	columns := make([]column, len(weights))
	var short, tall []int
	for i, w := range scaled {
		// Rounding can leave a column that is never topped up, so its default
		// partner must be an index of positive weight.
		columns[i] = column{own: w / mean, other: heaviest}
		if w < mean {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	for len(short) > 0 && len(tall) > 0 {
		taker, giver := short[0], tall[0]
		short = short[1:]
		columns[taker].other = giver
		columns[giver].own -= 1 - columns[taker].own
		if columns[giver].own < 1 {
			short, tall = append(short, giver), tall[1:]
		}
	}
	return &Alias{columns}, nil
}

// Rand returns an index, or -1 for the zero Alias.
func (a *Alias) Rand(r *rng.Rand) int {
	if len(a.columns) == 0 {
		return -1
	}
	i := r.IntN(len(a.columns))
	c := a.columns[i]
	if r.Float64() < c.own {
		return i
	}
	return c.other
}
