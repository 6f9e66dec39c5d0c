package model

import "github.com/ergodic-go/ergodic/target/model/internal/graph"

// The textbook formulas of these families cancel when a shape or a count is large.
// Wherever one may be, they are written with [graph.Deviance] instead.

func small(shape *graph.Node) bool {
	_, hi := shape.Range()
	return hi <= graph.LargeShape
}

// eitherForm returns the textbook log density of x if the shape or count is small,
// and the stable one otherwise. Data that are not strictly between 0 and upper have
// no deviance, and nothing to cancel.
func eitherForm(shape, x, upper *graph.Node, textbook, stable func(x *graph.Node) *graph.Node) *graph.Node {
	if small(shape) {
		return textbook(x)
	}
	inside := one
	if x.Value() != nil {
		inside = graph.Mul(graph.Less(zero, x), graph.Less(x, upper))
	}
	var logProb *graph.Node
	if inside.Is(1) {
		logProb = stable(x)
	} else {
		logProb = graph.Where(inside, stable(graph.Where(inside, x, graph.Const(0.5))), textbook(x))
	}
	if shape.Value() != nil {
		return logProb
	}
	return graph.WithShortcut(logProb, graph.Add(textbook(x), graph.RequireSmall(shape)))
}

// farRate is the ratio of a Poisson's rate to its upper bound from which farTerms terms
// of a series are exact. Below it, the usual form loses at most that factor of precision.
const farRate, farTerms = 1e4, 4

// farAboveBound mends the log probability of y under a Poisson that is cut above. Its usual
// form takes the rate from itself, and loses the digits of a result that stays moderate. So at
// a large rate, each probability is taken relative to the bound's.
func (dist distribution) farAboveBound(y, usual *graph.Node) *graph.Node {
	cut := graph.Below(dist.upper, plusInf)
	upper := graph.Choose(cut, dist.upper, y)
	logRate, logFar := graph.Log(dist.args[0]), graph.Log(graph.Scale(farRate, graph.Shift(upper, 1)))
	far := graph.And(cut, graph.Less(logFar, logRate))
	logRate = graph.Max(logRate, logFar)
	inverse, rest := graph.Exp(graph.Scale(-1, logRate)), zero
	for j := float64(farTerms - 1); j > 0; j-- {
		count := graph.Shift(upper, 1-j) // P(count - 1) / P(count) is count / rate
		rest = graph.Mul(graph.Mul(graph.Mul(count, graph.Less(dist.lower, count)), inverse), graph.Shift(rest, 1))
	}
	relative := graph.Add(graph.Mul(graph.Sub(y, upper), logRate), graph.Sub(logFactorial(upper), logFactorial(y)))
	return graph.Choose(far, graph.Sub(relative, graph.Log1p(rest)), usual)
}

// validShape returns a shape to compute with, and a term that is -Inf where the
// given one is negative.
func validShape(shape *graph.Node) (valid, penalty *graph.Node) {
	if graph.AtMost(zero, shape) {
		return shape, zero
	}
	return graph.Abs(shape), graph.RequireAtMost(zero, shape)
}

// logGammaKernel returns a log m - m - log Γ(a), for m = rate*x.
func logGammaKernel(shape, logRate, logX *graph.Node) *graph.Node {
	a, penalty := validShape(shape)
	deviance := graph.Deviance(a, graph.Add(logX, graph.Sub(logRate, graph.Log(a))))
	return graph.Sub(graph.Add(graph.LogGammaPeak(a), penalty), deviance)
}

// logBetaKernel returns a log p + b log q - log B(a, b), for p + q = 1.
func logBetaKernel(alpha, beta, logP, logQ *graph.Node) *graph.Node {
	a, penaltyA := validShape(alpha)
	b, penaltyB := validShape(beta)
	logit := graph.Sub(graph.Log(a), graph.Log(b))
	peak := graph.Sub(graph.Add(graph.LogGammaPeak(a), graph.LogGammaPeak(b), penaltyA, penaltyB), graph.LogGammaPeak(graph.Add(a, b)))
	return graph.Sub(peak, graph.Add(
		graph.Deviance(a, graph.Add(logP, graph.Softplus(graph.Scale(-1, logit)))),
		graph.Deviance(b, graph.Add(logQ, graph.Softplus(logit)))))
}

// stableDirichlet returns the log density of each row of x.
func stableDirichlet(dist distribution, x *graph.Node) *graph.Node {
	rows := max(1, dist.args[0].Len()/dist.width)
	alpha, penalty := validShape(graph.Tile(dist.args[0], rows*dist.width))
	peak := graph.Sub(graph.RowSums(graph.Add(graph.LogGammaPeak(alpha), penalty), rows), graph.LogGammaPeak(graph.RowSums(alpha, rows)))
	logX, logMean := graph.Log(x), graph.LogSoftmax(graph.Log(alpha), rows)
	deviance := graph.Deviance(graph.Tile(alpha, dist.n), graph.Sub(logX, graph.Tile(logMean, dist.n)))
	return graph.Sub(peak, graph.RowSums(graph.Add(deviance, logX), dist.events()))
}
