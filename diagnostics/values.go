package diagnostics

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/names"
)

// Values holds the draws of a vector as draws × elements, one chain after
// another. It goes wherever a [][]float64 of that shape does. It is not the
// chains × draws that [RHat], [MCSEMean] and a trace plot take, and [Mean] and [Quantile]
// would pool its elements: use its methods.
type Values [][]float64

// Values returns a copy of the draws of the named parameters. The name of an
// array, such as "theta", gives all its elements in the order of Names, and no
// name gives every parameter.
func (d Draws) Values(wanted ...string) (Values, error) {
	chains, draws, err := d.shape()
	if err != nil {
		return nil, err
	}
	all := d.Names
	if len(all) == 0 {
		all = names.Default(len(d.Params))
	}
	columns, err := names.Select(all, wanted)
	if err != nil {
		return nil, fmt.Errorf("diagnostics: %w", err)
	}
	values := make(Values, chains*draws)
	for s := range values {
		values[s] = make([]float64, len(columns))
		for j, column := range columns {
			values[s][j] = d.Params[column][s/draws][s%draws]
		}
	}
	return values, nil
}

// Mean returns the mean of each element.
func (v Values) Mean() []float64 { return v.ofEach(Mean) }

// Quantile returns the [Quantile] of each element at the probability p.
func (v Values) Quantile(p float64) []float64 {
	return v.ofEach(func(draws [][]float64) float64 { return Quantile(draws, p) })
}

// ofEach gives NaN for an element that some draw lacks.
func (v Values) ofEach(statistic func(chains [][]float64) float64) []float64 {
	if len(v) == 0 {
		return nil
	}
	width := len(slices.MaxFunc(v, func(a, b []float64) int { return len(a) - len(b) }))
	result, column := make([]float64, width), make([]float64, len(v))
	for j := range result {
		for s, draw := range v {
			column[s] = math.NaN()
			if j < len(draw) {
				column[s] = draw[j]
			}
		}
		result[j] = statistic([][]float64{column})
	}
	return result
}
