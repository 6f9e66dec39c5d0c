package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// atDraws returns the value of out at each row of natural values. Every row must
// lie in the parameters' support, and pass the checks.
func (t *Target) atDraws(draws mat.Matrix, out *graph.Node, checks []graph.Check, r *rng.Rand) ([][]float64, error) {
	if errs.IsNil(draws) {
		return nil, errs.Invalidf("model: the draws are nil")
	}
	rows, cols := draws.Dims()
	switch {
	case rows == 0:
		return nil, errs.Invalidf("model: there are no draws")
	case cols != len(t.names):
		return nil, errs.Invalidf("model: the draws have %d columns, but the model has %d names; pass the Matrix of a run of this model", cols, len(t.names))
	case 8*float64(rows)*float64(out.Len()) > memory.Limit():
		return nil, errs.Newf(errs.ErrMemory, "model: %d draws of %d values would not fit in memory; pass fewer draws at a time", rows, out.Len())
	}
	var supports []graph.Check
	substitute, width := map[*graph.Node]*graph.Node{}, 0
	for _, p := range t.params {
		given := graph.Input(width, p.shape.size())
		substitute[p.free], substitute[p.value] = p.coordinatesOf(given), given
		supports = append(supports, graph.Check{Subject: graph.Concat(given, p.prior.lower, p.prior.upper), Test: p.checkDraw})
		width += given.Len()
	}
	list := newChecklist(slices.Concat(supports, graph.Checks(out), checks))
	machine := graph.Compile(width, graph.Concat(append(list.subjects, out)...), substitute).NewMachine()
	machine.Rand = r
	table, row := make([][]float64, rows), make([]float64, cols)
	for i := range table {
		values := machine.Run(mat.Row(row, i, draws))
		if _, err := list.firstFailure(values); err != nil {
			return nil, errs.Invalidf("model: draw %d: %w", i, err)
		}
		table[i] = slices.Clone(values[list.size:])
	}
	return table, nil
}

// coordinatesOf returns finite coordinates for a draw of p, even for one that
// was rounded onto the edge of the support, as those of vague priors often are.
func (p *parameter) coordinatesOf(draw *graph.Node) *graph.Node {
	if p.value == p.free {
		return draw
	}
	draw = least(greatest(draw, p.prior.lower), p.prior.upper)
	if p.prior.family.kind == simplexes {
		draw = graph.Max(draw, graph.Const(math.SmallestNonzeroFloat64))
	}
	return graph.Map(func(u float64) (_, _ float64) {
		const underflow = 746 // exp(-underflow) is 0
		if math.IsInf(u, 0) {
			return math.Copysign(underflow, u), 0
		}
		return u, 1
	}, p.prior.transform().unconstrain(draw))
}

// fileRounding allows for draws that a file holds to six digits, as Stan's may.
const fileRounding = 1e-5

// checkDraw takes a draw of p, and then its lower and upper bounds.
func (p *parameter) checkDraw(values []float64) error {
	if err := p.outsideSupport(values); err != nil {
		return fmt.Errorf("%q is outside its support: %w; the columns must be those of Names, in that order", p.name, err)
	}
	return nil
}

func (p *parameter) outsideSupport(values []float64) error {
	x, bounds := values[:p.shape.size()], values[p.shape.size():]
	lower, upper := bounds[:p.prior.lower.Len()], bounds[p.prior.lower.Len():]
	for i, v := range x {
		lo, hi := graph.At(lower, i), graph.At(upper, i)
		if p.prior.ordered && i > 0 {
			lo = x[i-1]
		}
		if !(v >= lo && v <= hi) && !roundedFrom(lo, v, hi) && !roundedFrom(hi, v, lo) {
			return fmt.Errorf("%s is %g, which is not between %g and %g", p.shape.label(p.name, i), v, lo, hi)
		}
	}
	switch p.prior.family.kind {
	case simplexes:
		return sumsToOne(p.shape, fileRounding)(x)
	case choleskyFactors:
		k := p.shape.cols
		for i := range k {
			if x[i*k+i] < 0 || math.Abs(floats.Norm(x[i*k:][:k], 2)-1) > fileRounding {
				return errors.New("each row must have the length 1, and the diagonal must be positive")
			}
		}
		return lowerTriangular(k, false)(x)
	default:
		return nil
	}
}

// roundedFrom reports whether v may be a bound, after a transform's rounding or a file's.
func roundedFrom(bound, v, other float64) bool {
	size, miss := math.Abs(bound), math.Abs(v-bound)
	if math.IsInf(size, 0) {
		return false
	}
	if miss <= 0x1p-50*size || !math.IsInf(other, 0) && miss <= 0x1p-52*math.Abs(other) && v*bound > 0 {
		return true
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 9, 64), 64)
	return short == v && miss <= fileRounding*size
}
