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

// with returns d applied to the same values.
func (dist distribution) with(d Dist) distribution { return distribution{d, dist.n, dist.width} }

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
	case d.family.kind.discrete():
		return distribution{}, fmt.Errorf("%s is discrete, and parameters must be continuous; sum it out with Mixture or LogSumExp", d.family.name)
	case d.family.atoms != nil:
		return distribution{}, fmt.Errorf("%s has point masses, and parameters must be continuous", d.family.name)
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
	if d.ordered || d.family == flat || d.family.kind == choleskyFactors {
		return distribution{}, fmt.Errorf("a Flat, Ordered or LKJCholesky distribution can only be a prior")
	}
	return d.on(s)
}

// logProb returns the log density of each draw in x, which lies in the support.
func (dist distribution) logProb(x *graph.Node) *graph.Node {
	logProb := dist.family.logProb(dist, x)
	if dist.truncated() {
		logProb = dist.renormalised(x, logProb)
	}
	return graph.Tile(logProb, dist.events())
}

// logProbAnywhere is logProb, but -Inf outside the bounds.
func (dist distribution) logProbAnywhere(x *graph.Node) *graph.Node {
	support := dist.Dist
	if dist.family == logNormal || dist.family == inverseGamma { // their formulas give NaN at 0
		support.lower = greatest(dist.lower, graph.Const(math.SmallestNonzeroFloat64))
	}
	outside := support.outside(x)
	if outside.Is(0) {
		return dist.logProb(x)
	}
	if dist.family.kind.univariate() {
		x = dist.standIn(dist.reachable(x), graph.Not(outside))
	}
	return graph.Tile(graph.Choose(graph.RowSums(graph.Tile(outside, dist.n), dist.events()), minusInf, dist.logProb(x)), dist.events())
}

// draw returns a random value of dist.
func (dist distribution) draw() *graph.Node {
	switch err := dist.checkDraws(); {
	case err != nil:
		return graph.Failed(dist.n, err)
	case dist.truncated():
		return dist.drawTruncated()
	case dist.family.draw == nil:
		return dist.drawByInversion(zero)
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
		if d.family.kind.discrete() && node.Value() == nil {
			return failf("%s is discrete, so the value must be data, not %v", d.family.name, value)
		}
		if err := dist.checkKind(node.Value(), s); err != nil {
			return failed(err)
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
