package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Dist is a probability distribution, for a prior or for observations. Its
// arguments broadcast as in [Add]. A constant argument outside its range is an
// error of [Model.Build]; one that depends on parameters makes the log density
// NaN or -Inf wherever it strays, and is an error of a prediction.
type Dist struct {
	origin
	family  *family
	args    []*graph.Node
	shape   shape // of a draw, as far as the arguments fix it
	lower   *graph.Node
	upper   *graph.Node
	cut     [2]bool // whether lower and upper narrow the family's support
	whole   *Dist   // what was cut, if that must be renormalised
	ordered bool
	// What the caller gave, to check at each draw of a prediction.
	arguments  []argument
	conditions []graph.Check
	components []Dist
}

// A family holds the formulas of a distribution, as graphs. The compiler folds
// their constants, and fuses the rest with the sum over the observations.
type family struct {
	name string
	kind kind
	// logProb returns the log density of each value or vector in x, which must
	// lie in the support. It may return one value for all.
	logProb func(dist distribution, x *graph.Node) *graph.Node
	// draw returns dist.n random values. If it is nil, tails is inverted.
	draw func(dist distribution) *graph.Node
	// open reports whether data cannot lie on the lower and on the upper bound.
	open func(args []*graph.Node) (lower, upper bool)
	// tails returns the distribution function at an x strictly inside the support, or at
	// a whole x below its end. A family made of others has between instead, which
	// returns log P(a < X <= b) for any a and b.
	tails   func(dist distribution, x *graph.Node) graph.Tails
	between func(dist distribution, a, b *graph.Node) *graph.Node
	// atoms is set if some reals are point masses, and returns 1 where x is one.
	atoms func(x *graph.Node) *graph.Node
	// explainedBy returns the component, if any, whose support must hold observation i.
	explainedBy func(v float64, i int) *Dist
	// censoring is set if the family is that of a Censored distribution.
	censoring *censoring
	// supportHint ends the error for an observation outside the support.
	supportHint string
	// symmetric is set if the density is, about the first argument.
	symmetric bool
	// batches is set if Concat of the arguments stands for Concat of the data.
	batches bool
	// series is set if each value's density is conditional on the values before it.
	series bool
}

// A kind says what a family draws.
type kind int

const (
	reals kind = iota
	counts
	vectors
	countVectors
	simplexes
	choleskyFactors
)

func (k kind) univariate() bool { return k == reals || k == counts }
func (k kind) discrete() bool   { return k == counts || k == countVectors }

var (
	zero     = graph.Const(0)
	one      = graph.Const(1)
	minusInf = graph.Const(math.Inf(-1))
	plusInf  = graph.Const(math.Inf(1))
)

// newDist checks the arguments, and returns f on the whole line. Their shapes
// are the caller's concern.
func newDist(f *family, args ...argument) Dist {
	d := Dist{family: f, shape: scalar, lower: minusInf, upper: plusInf, arguments: args}
	for _, a := range args {
		d.origin = d.join(a.value.source())
		if d.err != nil {
			return d.failf("%s: %w", a.name, d.err)
		}
		if err := a.check(a.value.node.Value()); err != nil {
			return d.failf("%w%s", err, f.orderHint())
		}
		d.args = append(d.args, a.value.node)
	}
	return d
}

func (f *family) orderHint() string {
	switch f.name {
	case "Binomial":
		return " (the arguments are trials, then p)"
	case "BetaBinomial", "Multinomial":
		return " (the trials come first)"
	}
	return ""
}

func at(s shape, i int) string {
	if s.rank == 0 {
		return ""
	}
	return " at " + s.position(i)
}

// univariate returns f from lower to upper, with arguments that broadcast.
func univariate(f *family, lower, upper *graph.Node, args ...argument) Dist {
	d := newDist(f, args...)
	if d.err != nil {
		return d
	}
	values := make([]Expr, len(args))
	for i, a := range args {
		values[i] = a.value
	}
	var err error
	if d.shape, d.args, err = broadcast(values...); err != nil {
		return d.failf("%w", err)
	}
	d.lower, d.upper = lower, upper
	return d
}

func (d Dist) failf(format string, args ...any) Dist {
	return Dist{origin: origin{err: fmt.Errorf("%s: %w", d.family.name, fmt.Errorf(format, args...))}}
}

func (d Dist) source() origin {
	if d.family == nil && d.err == nil {
		return origin{err: errors.New("a Dist was never set; for no prior, use Flat()")}
	}
	return d.origin
}

// nodes returns all that d depends on.
func (d Dist) nodes() []*graph.Node { return append([]*graph.Node{d.lower, d.upper}, d.args...) }

// random returns n values of f, each at its own elements of up to two arguments.
// An argument that is NaN or infinite gives NaN.
func random(n int, f func(a, b float64, r *rng.Rand) float64, args ...*graph.Node) *graph.Node {
	return graph.Opaque(n, func(dst []float64, in [][]float64, r *rng.Rand) {
		for i := range dst {
			var v [2]float64
			for j, arg := range in {
				v[j] = graph.At(arg, i)
			}
			dst[i] = math.NaN()
			if v[0]-v[0] == 0 && v[1]-v[1] == 0 {
				dst[i] = f(v[0], v[1], r)
			}
		}
	}, args...)
}
