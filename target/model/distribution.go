package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A distribution is a Dist applied to n values. Each run of width values is one
// draw from it.
type distribution struct {
	Dist
	n, width int
}

// events returns the number of draws that the values make up.
func (dist distribution) events() int { return dist.n / dist.width }

// on returns the distribution of a value of shape s.
func (d Dist) on(s shape) (distribution, error) {
	dist := distribution{Dist: d, n: s.size(), width: 1}
	switch k := d.family.kind; {
	case k.univariate() && d.shape.rank == 1 && d.shape.fits(s) && d.shape != s:
		return dist, fmt.Errorf("%s's arguments are %v, but the value is %v; give them that shape", d.family.name, d.shape, s)
	case !d.shape.fits(s):
		return dist, fmt.Errorf("the lengths do not match: the value is %v, but %s's arguments describe %v; %s", s, d.family.name, d.shape, mismatchCure(d.shape))
	case k == choleskyFactors && (!s.isSquare() || s.rows < 2):
		return dist, fmt.Errorf("%s needs a square Matrix of at least 2 rows, not %v", d.family.name, s)
	case k == choleskyFactors:
		dist.width = dist.n
	case k == simplexes && s.cols < 2:
		return dist, fmt.Errorf("%s needs a Vector of at least 2 elements, not %v", d.family.name, s)
	case !k.univariate():
		dist.width = s.cols
	}
	return dist, nil
}

func (d Dist) asPrior(s shape) (distribution, error) {
	if err := s.check(); err != nil {
		return distribution{}, err
	}
	switch {
	case d.family.kind == counts:
		return distribution{}, fmt.Errorf("%s is discrete, and parameters must be continuous; sum it out with Mixture or LogSumExp", d.family.name)
	case !d.ordered:
	case s.rank != 1 || d.lower.Len() > 1 || d.upper.Len() > 1:
		return distribution{}, fmt.Errorf("an Ordered parameter must be a Vector, with the same bounds for all its elements")
	case d.shape.rank > 0 && d.model != nil:
		return distribution{}, fmt.Errorf("the elements of an Ordered prior differ and depend on parameters, so it cannot be normalised; " +
			"give them one prior, or use Ordered(Flat()) and a Factor")
	}
	return d.on(s)
}

// asLikelihood returns the distribution of the data y, which come with no shape.
func (d Dist) asLikelihood(y *graph.Node) (distribution, error) {
	n := y.Len()
	s := vector(n)
	switch {
	case d.shape.rank > 0 && n == d.shape.size():
		s = d.shape
	case d.shape.rank == 1 && !d.family.kind.univariate() && n%d.shape.cols == 0:
		s = matrix(n/d.shape.cols, d.shape.cols)
	}
	dist, err := d.density(s)
	if err != nil {
		return dist, err
	}
	if err := dist.checkSupport(y.Value(), s); err != nil || d.model != nil {
		return dist, err
	}
	if i := slices.Index(dist.logProb(y).Value(), math.Inf(-1)); i >= 0 {
		return dist, fmt.Errorf("the value at %s is impossible under %s", s.position(i*dist.width), d.family.name)
	}
	return dist, nil
}

// density is on, for the uses that need a normalised density of given values.
func (d Dist) density(s shape) (distribution, error) {
	if d.ordered || d.family.draw == nil || d.family.kind == choleskyFactors {
		return distribution{}, fmt.Errorf("a Flat, Ordered or LKJCholesky distribution can only be a prior")
	}
	return d.on(s)
}

// checkSupport finds data that no value of the parameters could explain.
func (dist distribution) checkSupport(y []float64, s shape) error {
	var openBelow, openAbove bool
	if dist.family.open != nil {
		openBelow, openAbove = dist.family.open(dist.args)
	}
	for i, v := range y {
		lo, _ := elementRange(dist.lower, i)
		_, hi := elementRange(dist.upper, i)
		if v < lo || v > hi || v == lo && openBelow && !dist.cut[0] || v == hi && openAbove && !dist.cut[1] {
			return fmt.Errorf("the value %g at %s is outside the support of %s, which lies between %g and %g%s",
				v, s.position(i), dist.family.name, lo, hi, dist.supportHint())
		}
		if dist.family.kind == counts && v != math.Floor(v) {
			return fmt.Errorf("the value %g at %s is outside the support of %s, which is whole numbers", v, s.position(i), dist.family.name)
		}
	}
	if dist.family.kind == simplexes {
		return sumsToOne(s, simplexTolerance)(y)
	}
	return nil
}

// simplexTolerance is how far from 1 the elements of a simplex may sum.
const simplexTolerance = 1e-8

func (dist distribution) supportHint() string {
	if dist.family == categorical {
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
func (dist distribution) logProb(x *graph.Node) *graph.Node {
	logProb := dist.family.logProb(dist, x)
	if dist.truncated() {
		logProb = graph.Sub(logProb, dist.logMass())
	}
	return graph.Tile(logProb, dist.events())
}

// logProbAnywhere is logProb, but -Inf outside the bounds.
func (dist distribution) logProbAnywhere(x *graph.Node) *graph.Node {
	lower, outside := dist.lower, zero
	if dist.family == logNormal || dist.family == inverseGamma { // their formulas give NaN at 0
		lower = greatest(lower, graph.Const(math.SmallestNonzeroFloat64))
	}
	for _, pair := range [...][2]*graph.Node{{lower, x}, {x, dist.upper}} {
		if !graph.AtMost(pair[0], pair[1]) {
			outside = graph.Add(outside, graph.Less(pair[1], pair[0]))
		}
	}
	if outside.Is(0) {
		return dist.logProb(x)
	}
	return graph.Where(graph.RowSums(graph.Tile(outside, dist.n), dist.events()), minusInf, dist.logProb(x))
}

// draw returns a random value of dist.
func (dist distribution) draw() *graph.Node {
	if dist.truncated() {
		return dist.drawTruncated()
	}
	return dist.family.draw(dist)
}

// LogProb returns the log density of d at each element of x or, for a
// distribution of vectors, at each row. With [Model.Factor] it writes
// likelihoods by hand. Under a discrete d, x
// must be data.
func LogProb[T Operand](d Dist, x T) Expr {
	value := Const(x)
	return applyToEach("LogProb", func() Expr {
		s := value.shape
		if s.rank == 0 && d.family.kind.univariate() {
			s = d.shape
		}
		dist, err := d.density(s)
		if err != nil {
			return failed(err)
		}
		node := graph.Tile(value.node, dist.n)
		if d.family.kind == counts && node.Value() == nil {
			return failf("%s is discrete, so the value must be data, not %v", d.family.name, value)
		}
		if d.family.kind == counts || d.family.kind == simplexes {
			anywhere := dist
			anywhere.lower, anywhere.upper = minusInf, plusInf
			if err := anywhere.checkSupport(node.Value(), s); err != nil {
				return failed(err)
			}
		}
		logProb := dist.logProbAnywhere(node)
		if d.family.kind == simplexes && !value.simplex {
			logProb = graph.Checked(logProb, under("LogProb", node, sumsToOne(s, simplexTolerance)))
		}
		if !d.family.kind.univariate() {
			s = s.perRow()
		}
		return result(logProb, s)
	}, value, Expr{origin: d.source(), node: zero})
}
