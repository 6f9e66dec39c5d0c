package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Custom is a family of distributions of single values that you define. Only LogProb is
// required. [Custom.Dist] gives the family its arguments, and the result goes wherever
// a built-in distribution does.
//
// The formulas are called while the model is recorded, perhaps many times. They work
// element by element, and take all parameters and vectors of data through args. Their
// value outside the support is not used, and there x may be NaN.
type Custom struct {
	// Name is for errors. The default is "Custom".
	Name string
	// LogProb returns the log density at each element of x, with its normalising constant.
	LogProb func(x Expr, args []Expr) Expr
	// LogCDF and LogCCDF return log P(X <= x) and log P(X > x). Either allows bounds,
	// censoring and draws, and gives the other as its complement. Set both if that
	// would lose a tail.
	LogCDF, LogCCDF func(x Expr, args []Expr) Expr
	// Draw returns one random value, given one element of each argument. Several
	// goroutines may call it at once. By default the distribution function is inverted.
	Draw func(args []float64, r *rng.Rand) float64
	// Support returns the least and the greatest value, which may be infinite. The
	// default is the whole line or, if Discrete, 0 and above.
	Support func(args []Expr) (lower, upper Expr)
	// Discrete says that the values are whole numbers.
	Discrete bool
}

// Dist returns the family's distribution with the given arguments, which broadcast as
// in [Add]. Wrap numbers and data in [Const].
func (c Custom) Dist(args ...Expr) Dist {
	f, lower := &family{name: cmp.Or(c.Name, "Custom")}, minusInf
	if c.Discrete {
		f.kind, lower = counts, zero
	}
	arguments := make([]argument, len(args))
	for i, a := range args {
		arguments[i] = argument{fmt.Sprint("argument ", i), a, finite}
	}
	d := univariate(f, lower, plusInf, arguments...)
	if d.err != nil {
		return d
	}
	if c.LogProb == nil {
		return d.failf("LogProb is nil")
	}
	if c.Support != nil {
		lo, hi := c.Support(d.customArgs())
		lo, hi = limits(lo), limits(hi)
		if err := cmp.Or(d.checkFormula(lo), d.checkFormula(hi)); err != nil {
			return d.failf("Support: %w", err)
		}
		d = d.boundedBy(lo.node, hi.node)
		if d.err != nil {
			return d
		}
	}
	f.logProb = func(dist distribution, x *graph.Node) *graph.Node { return d.formula("LogProb", c.LogProb, dist.n, x) }
	if c.LogCDF != nil || c.LogCCDF != nil {
		f.tails = func(dist distribution, x *graph.Node) graph.Tails { return c.tails(d, dist.n, x) }
	}
	if c.Draw != nil {
		f.draw = func(dist distribution) *graph.Node { return c.draw(d, dist.n) }
	}
	return d.checkFormulas()
}

// customArgs returns d's arguments with no origin, so that any in a result was captured.
func (d Dist) customArgs() []Expr {
	args := make([]Expr, len(d.args))
	for i, a := range d.args {
		args[i] = result(a, d.shape)
		if d.arguments[i].value.shape.rank == 0 {
			args[i].shape = scalar
		}
	}
	return args
}

var errCaptured = errors.New("it uses a parameter or a vector that is not among its args; pass that to Dist")

func (d Dist) checkFormula(x Expr) error {
	switch o := x.source(); {
	case o.err != nil:
		return o.err
	case o.model != nil || o.noise != nil || x.shape.rank > 0 && x.shape != d.shape:
		return errCaptured
	}
	return nil
}

// formula calls one of the user's functions on n values, or on one for all. A mistake
// travels with the result as a check that fails, for Build or a prediction to report.
func (d Dist) formula(field string, f func(Expr, []Expr) Expr, n int, x *graph.Node) *graph.Node {
	args, value := d.customArgs(), result(x, scalar)
	if d.shape.rank == 0 && x.Len() > 1 {
		d.shape = vector(n)
	}
	if x.Len() > 1 {
		value.shape = d.shape
	}
	y := f(value, args)
	err := d.checkFormula(y)
	if err == nil && y.Len() < x.Len() {
		err = fmt.Errorf("it returns %v for %v; it must return a value for each element", y.shape, value.shape)
	}
	if err == nil {
		return y.node
	}
	return graph.Failed(n, fmt.Errorf("%s: %s: %w", d.family.name, field, err))
}

// checkFormulas tries d's formulas on a stand-in, to report their mistakes at once.
func (d Dist) checkFormulas() Dist {
	dist := distribution{d, d.shape.size(), 1}
	unknown := standardNormals(dist.n)
	x := unknown
	if d.family.kind == counts {
		x = graph.Tile(d.standIn(zero, zero), dist.n)
	}
	tried := []*graph.Node{d.family.logProb(dist, x)}
	if d.family.tails != nil {
		t := d.family.tails(dist, unknown)
		tried = append(tried, t.Lower, t.Upper)
	}
	for _, node := range tried {
		if err := node.Err(); err != nil {
			return Dist{origin: origin{err: err}}
		}
	}
	return d
}

func (c Custom) tails(d Dist, n int, x *graph.Node) (t graph.Tails) {
	if c.LogCDF != nil {
		t.Lower = d.formula("LogCDF", c.LogCDF, n, x)
	}
	if c.LogCCDF == nil {
		t.Upper = graph.Log1mExp(t.Lower)
		return t
	}
	t.Upper = d.formula("LogCCDF", c.LogCCDF, n, x)
	if c.LogCDF == nil {
		t.Lower = graph.Log1mExp(t.Upper)
	}
	return t
}

func (c Custom) draw(d Dist, n int) *graph.Node {
	x := graph.Opaque(n, func(dst []float64, in [][]float64, r *rng.Rand) {
		args := make([]float64, len(in))
		for i := range dst {
			for j, arg := range in {
				args[j] = graph.At(arg, i)
			}
			dst[i] = math.NaN()
			if !slices.ContainsFunc(args, func(v float64) bool { return !finite.holds(v) }) {
				dst[i] = c.Draw(args, r)
			}
		}
	}, d.args...)
	subject := graph.Concat(x, graph.Tile(d.lower, n), graph.Tile(d.upper, n))
	return graph.Checked(graph.Shift(x, 0), under(d.family.name, subject, func(v []float64) error {
		for i, y := range v[:n] {
			if y < v[n+i] || y > v[2*n+i] || c.Discrete && y > math.Floor(y) {
				return fmt.Errorf("Draw gave %g, which is outside the support", y)
			}
		}
		return nil
	}))
}

// checkDraws says why d cannot be drawn from, if it cannot.
func (d Dist) checkDraws() error {
	if d.family.draw == nil && d.family.tails == nil {
		return fmt.Errorf("the Custom %q needs a Draw, a LogCDF or a LogCCDF to be drawn from", d.family.name)
	}
	for _, c := range d.components {
		if err := c.checkDraws(); err != nil {
			return err
		}
	}
	return nil
}
