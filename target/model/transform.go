package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A transform maps dim unconstrained coordinates onto a support, one to one.
type transform struct {
	dim int
	// constrain also returns terms whose sum is the log Jacobian determinant.
	constrain   func(u *graph.Node) (x, logJacobian *graph.Node)
	unconstrain func(x *graph.Node) (u *graph.Node)
}

func (dist distribution) transform() transform {
	switch {
	case dist.family.kind == simplexes:
		return repeated(simplexTransform(dist.width), dist.events())
	case dist.family.kind == choleskyFactors:
		return correlationTransform(dist.order())
	case dist.ordered:
		return orderedTransform(dist.n, dist.lower, dist.upper)
	}
	return intervalTransform(dist.n, dist.lower, dist.upper)
}

// intervalTransform uses exp for one bound, and the logistic function for two.
func intervalTransform(n int, lower, upper *graph.Node) transform {
	closedBelow, closedAbove := graph.Below(minusInf, lower), graph.Below(upper, plusInf)
	finiteLower, finiteUpper := graph.Choose(closedBelow, lower, zero), graph.Choose(closedAbove, upper, zero)
	givenBelow := func(openBelow bool) transform {
		return eitherTransform(closedAbove, likeIntervals(n, finiteLower, finiteUpper, openBelow, false), likeIntervals(n, finiteLower, finiteUpper, openBelow, true))
	}
	return eitherTransform(closedBelow, givenBelow(false), givenBelow(true))
}

// eitherTransform takes each element through a where the condition holds, and otherwise through b.
func eitherTransform(condition *graph.Node, a, b transform) transform {
	switch {
	case condition.Is(1):
		return a
	case condition.Is(0):
		return b
	}
	return transform{
		dim: a.dim,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			xA, jacobianA := a.constrain(u)
			xB, jacobianB := b.constrain(u)
			return graph.Choose(condition, xA, xB), graph.Choose(condition, jacobianA, jacobianB)
		},
		unconstrain: func(x *graph.Node) *graph.Node { return graph.Choose(condition, a.unconstrain(x), b.unconstrain(x)) },
	}
}

// likeIntervals is for intervals that are all open at the same ends. It adds no 0 and
// multiplies by no 1, so that Log can see through it.
func likeIntervals(n int, lower, upper *graph.Node, openBelow, openAbove bool) transform {
	width := graph.Sub(upper, lower)
	return transform{
		dim: n,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			switch {
			case openBelow && openAbove:
				return u, zero
			case openBelow:
				return graph.Sub(upper, graph.Exp(u)), u
			case openAbove:
				return unless(lower, 0, plus, graph.Exp(u)), u
			}
			x = unless(lower, 0, plus, unless(width, 1, graph.Mul, graph.Logistic(u)))
			return x, graph.Add(graph.Log(width), u, graph.Scale(-2, graph.Softplus(u)))
		},
		unconstrain: func(x *graph.Node) *graph.Node {
			switch {
			case openBelow && openAbove:
				return x
			case openBelow:
				return graph.Log(graph.Sub(upper, x))
			case openAbove:
				return graph.Log(unless(lower, 0, graph.Sub, x))
			case lower.Is(0) && upper.Is(1):
				return graph.Logit(x)
			}
			return graph.Sub(graph.Log(graph.Sub(x, lower)), graph.Log(graph.Sub(upper, x)))
		},
	}
}

func plus(a, b *graph.Node) *graph.Node { return graph.Add(a, b) }

// unless returns op(x, c), or just x if c is op's identity.
func unless(c *graph.Node, identity float64, op func(x, c *graph.Node) *graph.Node, x *graph.Node) *graph.Node {
	if c.Is(identity) {
		return x
	}
	return op(x, c)
}

// orderedTransform makes each element the lower bound of the next.
func orderedTransform(n int, lower, upper *graph.Node) transform {
	return transform{
		dim: n,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			xs, terms, previous := make([]*graph.Node, n), make([]*graph.Node, n), lower
			for i := range xs {
				xs[i], terms[i] = intervalTransform(1, previous, upper).constrain(graph.Slice(u, i, 1))
				previous = xs[i]
			}
			return graph.Concat(xs...), graph.Concat(terms...)
		},
		unconstrain: func(x *graph.Node) *graph.Node {
			us, previous := make([]*graph.Node, n), lower
			for i := range us {
				current := graph.Slice(x, i, 1)
				us[i], previous = intervalTransform(1, previous, upper).unconstrain(current), current
			}
			return graph.Concat(us...)
		},
	}
}

// simplexTransform breaks a stick, in logarithms. A Dirichlet's coordinates are
// then independent, and the origin is the centre of the simplex.
func simplexTransform(k int) transform {
	centre := make([]float64, k-1)
	for i := range centre {
		centre[i] = math.Log(float64(k - 1 - i))
	}
	return transform{
		dim: k - 1,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			logit := graph.Sub(u, graph.Const(centre...))
			share := graph.Logistic(logit)
			logX := graph.Add(graph.Concat(graph.Log(share), zero), graph.Concat(zero, graph.CumSum(graph.Log1m(share))))
			return graph.Exp(logX), logX
		},
		unconstrain: func(x *graph.Node) *graph.Node {
			logX, logits := graph.Log(x), make([]*graph.Node, k-1)
			logLeft := graph.Slice(logX, k-1, 1)
			for i := k - 2; i >= 0; i-- {
				piece := graph.Slice(logX, i, 1)
				logits[i], logLeft = graph.Sub(piece, logLeft), graph.LogAddExp(piece, logLeft)
			}
			return graph.Add(graph.Concat(logits...), graph.Const(centre...))
		},
	}
}

// repeated applies t to each of several rows.
func repeated(t transform, rows int) transform {
	return transform{
		dim: rows * t.dim,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			xs, terms := make([]*graph.Node, rows), make([]*graph.Node, rows)
			for i := range xs {
				xs[i], terms[i] = t.constrain(graph.Slice(u, i*t.dim, t.dim))
			}
			return graph.Join(xs...), graph.Concat(terms...)
		},
		unconstrain: func(x *graph.Node) *graph.Node {
			us, logX, width := make([]*graph.Node, rows), graph.Log(x), x.Len()/rows
			for i := range us {
				us[i] = t.unconstrain(graph.Exp(graph.Slice(logX, i*width, width)))
			}
			return graph.Concat(us...)
		},
	}
}

// correlationTransform takes tanh of each coordinate as a partial correlation:
// the signed share that an element takes of the length left in its row.
func correlationTransform(k int) transform {
	return transform{
		dim: k * (k - 1) / 2,
		constrain: func(u *graph.Node) (x, logJacobian *graph.Node) {
			share := graph.Tanh(u)
			logSech := graph.LogSech(u)
			pieces, terms := []*graph.Node{graph.Const(append([]float64{1}, make([]float64, k-1)...)...)}, []*graph.Node{graph.Scale(2, logSech)}
			for i := 1; i < k; i++ {
				start := i * (i - 1) / 2
				logLeft := graph.Concat(zero, graph.CumSum(graph.Slice(logSech, start, i)))
				pieces = append(pieces, graph.Mul(graph.Concat(graph.Slice(share, start, i), one), graph.Exp(logLeft)))
				if i < k-1 {
					pieces = append(pieces, graph.Const(make([]float64, k-1-i)...))
				}
				terms = append(terms, graph.Slice(logLeft, 0, i))
			}
			return graph.Concat(pieces...), graph.Concat(terms...)
		},
		unconstrain: func(x *graph.Node) *graph.Node {
			us := make([]*graph.Node, k*(k-1)/2)
			for i := 1; i < k; i++ {
				rest := graph.Square(graph.Slice(x, i*k+i, 1))
				for j := i - 1; j >= 0; j-- {
					element := graph.Slice(x, i*k+j, 1)
					us[i*(i-1)/2+j] = graph.Map(asinh, graph.Div(element, graph.Sqrt(rest)))
					rest = graph.Add(rest, graph.Square(element))
				}
			}
			return graph.Concat(us...)
		},
	}
}

func asinh(x float64) (value, derivative float64) { return math.Asinh(x), 1 / math.Hypot(1, x) }
