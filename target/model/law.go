package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A law is a distribution applied to n values. Each run of width values is one
// draw from it.
type law struct {
	Dist
	n, width int
}

// events returns the number of draws that the values make up.
func (l law) events() int { return l.n / l.width }

// on returns the law of a value of shape s.
func (d Dist) on(s shape) (law, error) {
	l := law{Dist: d, n: s.size(), width: 1}
	switch k := d.family.kind; {
	case k.univariate() && d.shape.rank == 1 && d.shape.fits(s) && d.shape != s:
		return l, fmt.Errorf("%s's arguments are %v, but the value is %v; give them that shape", d.family.name, d.shape, s)
	case !d.shape.fits(s):
		return l, fmt.Errorf("the lengths do not match: the value is %v, but %s's arguments describe %v; %s", s, d.family.name, d.shape, mismatchCure(d.shape))
	case k == choleskyFactors && (!s.isSquare() || s.rows < 2):
		return l, fmt.Errorf("%s needs a square Matrix of at least 2 rows, not %v", d.family.name, s)
	case k == choleskyFactors:
		l.width = l.n
	case k == simplexes && s.cols < 2:
		return l, fmt.Errorf("%s needs a Vector of at least 2 elements, not %v", d.family.name, s)
	case !k.univariate():
		l.width = s.cols
	}
	return l, nil
}

func (d Dist) asPrior(s shape) (law, error) {
	if err := s.check(); err != nil {
		return law{}, err
	}
	switch {
	case d.family.kind == counts:
		return law{}, fmt.Errorf("%s is discrete, and parameters must be continuous; sum it out with Mixture or LogSumExp", d.family.name)
	case !d.ordered:
	case s.rank != 1 || d.lower.Len() > 1 || d.upper.Len() > 1:
		return law{}, fmt.Errorf("an Ordered parameter must be a Vector, with the same bounds for all its elements")
	case d.shape.rank > 0 && d.model != nil:
		return law{}, fmt.Errorf("the elements of an Ordered prior differ and depend on parameters, so it cannot be normalised; " +
			"give them one prior, or use Ordered(Flat()) and a Factor")
	}
	return d.on(s)
}

// asLikelihood returns the law of the data y, which come with no shape.
func (d Dist) asLikelihood(y *graph.Node) (law, error) {
	n := y.Len()
	s := vector(n)
	switch {
	case d.shape.rank > 0 && n == d.shape.size():
		s = d.shape
	case d.shape.rank == 1 && !d.family.kind.univariate() && n%d.shape.cols == 0:
		s = matrix(n/d.shape.cols, d.shape.cols)
	}
	l, err := d.density(s)
	if err != nil {
		return l, err
	}
	if err := l.checkSupport(y.Value(), s); err != nil || d.model != nil {
		return l, err
	}
	if i := slices.Index(l.logProb(y).Value(), math.Inf(-1)); i >= 0 {
		return l, fmt.Errorf("the value at %s is impossible under %s", s.position(i*l.width), d.family.name)
	}
	return l, nil
}

// density is on, for the uses that need a normalised density of given values.
func (d Dist) density(s shape) (law, error) {
	if d.ordered || d.family.draw == nil || d.family.kind == choleskyFactors {
		return law{}, fmt.Errorf("a Flat, Ordered or LKJCholesky distribution can only be a prior")
	}
	return d.on(s)
}

// checkSupport finds data that no value of the parameters could explain.
func (l law) checkSupport(y []float64, s shape) error {
	var openBelow, openAbove bool
	if l.family.open != nil {
		openBelow, openAbove = l.family.open(l.args)
	}
	total := 0.0
	for i, v := range y {
		lo, _ := elementRange(l.lower, i)
		_, hi := elementRange(l.upper, i)
		if v < lo || v > hi || v == lo && openBelow && !l.cut[0] || v == hi && openAbove && !l.cut[1] {
			return fmt.Errorf("the value %g at %s is outside the support of %s, which lies between %g and %g%s",
				v, s.position(i), l.family.name, lo, hi, l.supportHint())
		}
		if l.family.kind == counts && v != math.Floor(v) {
			return fmt.Errorf("the value %g at %s is outside the support of %s, which is whole numbers", v, s.position(i), l.family.name)
		}
		total += v
		if l.family.kind == simplexes && (i+1)%l.width == 0 {
			if math.Abs(total-1) > 1e-8 {
				return fmt.Errorf("the values up to %s sum to %g; under %s they must sum to 1", s.position(i), total, l.family.name)
			}
			total = 0
		}
	}
	return nil
}

func (l law) supportHint() string {
	if l.family == categorical {
		return "; categories count from 0"
	}
	return ""
}

func elementRange(a *graph.Node, i int) (lo, hi float64) {
	if values := a.Value(); values != nil {
		return graph.At(values, i), graph.At(values, i)
	}
	return a.Range()
}

// logProb returns the log density of each draw in x, which lies in the support.
func (l law) logProb(x *graph.Node) *graph.Node {
	logProb := l.family.logProb(l, x)
	if l.truncated() {
		logProb = graph.Sub(logProb, l.logMass())
	}
	return graph.Tile(logProb, l.events())
}

// logProbAnywhere is logProb, but -Inf outside the bounds.
func (l law) logProbAnywhere(x *graph.Node) *graph.Node {
	lower, outside := l.lower, zero
	if l.family == logNormal || l.family == inverseGamma { // their formulas give NaN at 0
		lower = greatest(lower, graph.Const(math.SmallestNonzeroFloat64))
	}
	for _, pair := range [...][2]*graph.Node{{lower, x}, {x, l.upper}} {
		if !graph.AtMost(pair[0], pair[1]) {
			outside = graph.Add(outside, graph.Less(pair[1], pair[0]))
		}
	}
	if outside.Is(0) {
		return l.logProb(x)
	}
	return graph.Where(graph.RowSums(graph.Tile(outside, l.n), l.events()), minusInf, l.logProb(x))
}

// draw returns a random value of l.
func (l law) draw() *graph.Node {
	if l.truncated() {
		return l.drawTruncated()
	}
	return l.family.draw(l)
}

// LogProb returns the log density of d at each element of x or, for a
// distribution of vectors, at each row. With [Model.Factor] it writes
// likelihoods by hand, such as a hidden Markov model's. Under a discrete d, x
// must be data.
func LogProb[T Operand](d Dist, x T) Expr {
	value := Const(x)
	return apply("LogProb", func() Expr {
		s := value.shape
		if s.rank == 0 && d.family.kind.univariate() {
			s = d.shape
		}
		l, err := d.density(s)
		if err != nil {
			return failed(err)
		}
		node := graph.Tile(value.node, l.n)
		if d.family.kind == counts && node.Value() == nil {
			return failf("%s is discrete, so the value must be data, not %v", d.family.name, value)
		}
		if d.family.kind == counts || d.family.kind == simplexes {
			anywhere := l
			anywhere.lower, anywhere.upper = minusInf, plusInf
			if err := anywhere.checkSupport(node.Value(), s); err != nil {
				return failed(err)
			}
		}
		if !d.family.kind.univariate() {
			s = s.perRow()
		}
		return result(l.logProbAnywhere(node), s)
	}, value, Expr{origin: d.source(), node: zero})
}
