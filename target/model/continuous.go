package model

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Exponential returns the exponential distribution with the mean 1/rate.
func Exponential[R Operand](rate R) Dist {
	return univariate(exponential, zero, plusInf, argument{"rate", Const(rate), positive})
}

// Gamma returns the gamma distribution with the mean shape/rate.
func Gamma[S, R Operand](shape S, rate R) Dist {
	return univariate(gamma, zero, plusInf, argument{"shape", Const(shape), positive}, argument{"rate", Const(rate), positive})
}

// InverseGamma returns the distribution of 1/x, where x is Gamma(shape, scale).
func InverseGamma[A, S Operand](shape A, scale S) Dist {
	return univariate(inverseGamma, zero, plusInf, argument{"shape", Const(shape), positive}, argument{"scale", Const(scale), positive})
}

// Beta returns the beta distribution with the mean alpha/(alpha+beta).
func Beta[A, B Operand](alpha A, beta B) Dist {
	return univariate(betaFamily, zero, one, argument{"alpha", Const(alpha), positive}, argument{"beta", Const(beta), positive})
}

// Uniform returns the uniform distribution from lower to upper.
func Uniform[L, U Operand](lower L, upper U) Dist {
	d := univariate(uniform, nil, nil, argument{"lower", Const(lower), finite}, argument{"upper", Const(upper), finite})
	if d.err != nil {
		return d
	}
	d.lower, d.upper = d.args[0], d.args[1]
	return d.checkBounds()
}

var uniform = &family{
	name: "Uniform",
	logProb: func(dist distribution, _ *graph.Node) *graph.Node {
		return graph.Scale(-1, graph.Log(graph.Sub(dist.upper, dist.lower)))
	},
	draw: func(dist distribution) *graph.Node {
		return random(dist.n, func(lo, hi float64, r *rng.Rand) float64 { return lo + (hi-lo)*r.OpenFloat64() }, dist.lower, dist.upper)
	},
}

func standardExponentials(n int) *graph.Node {
	return graph.Opaque(n, func(dst []float64, _ [][]float64, r *rng.Rand) { r.FillExp(dst) })
}

// logGammas returns logarithms of gamma draws of rate 1. A small shape's draws
// underflow, yet their logarithms are what a transform needs.
func logGammas(n int, shape *graph.Node) *graph.Node {
	return random(n, func(shape, _ float64, r *rng.Rand) float64 { return variate.Gamma{Shape: shape, Rate: 1}.LogRand(r) }, shape)
}

// lgammaOfShape is +Inf at a negative shape, where Lgamma would be finite.
func lgammaOfShape(shape *graph.Node) *graph.Node {
	return graph.Sub(graph.Lgamma(shape), graph.RequireAtMost(zero, shape))
}

func logBeta(a, b *graph.Node) *graph.Node {
	return graph.Sub(graph.Add(lgammaOfShape(a), lgammaOfShape(b)), graph.Lgamma(graph.Add(a, b)))
}

func gammaConstant(shape, rate *graph.Node) *graph.Node {
	return graph.Sub(graph.Mul(shape, graph.Log(rate)), lgammaOfShape(shape))
}

var exponential = &family{
	name:    "Exponential",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		return graph.Sub(graph.Log(dist.args[0]), graph.Mul(dist.args[0], x))
	},
	draw: func(dist distribution) *graph.Node { return graph.Div(standardExponentials(dist.n), dist.args[0]) },
	standard: func(args []*graph.Node) (standardForm, error) {
		return standardForm{location: zero, scale: graph.Div(one, args[0]), tails: onInterval(0, math.Inf(1), tails{
			logCDF:      func(z float64) float64 { return math.Log(-math.Expm1(-z)) },
			logSurvival: func(z float64) float64 { return -z },
			logPDF:      func(z float64) float64 { return -z },
		})}, nil
	},
}

var gamma = &family{
	name:    "Gamma",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		shape, rate := dist.args[0], dist.args[1]
		return eitherForm(shape, x, plusInf, func(x *graph.Node) *graph.Node {
			return graph.Sub(graph.Add(gammaConstant(shape, rate), graph.XLogY(graph.Shift(shape, -1), x)), graph.Mul(rate, x))
		}, func(x *graph.Node) *graph.Node {
			logX := graph.Log(x)
			return graph.Sub(logGammaKernel(shape, graph.Log(rate), logX), logX)
		})
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Exp(graph.Sub(logGammas(dist.n, dist.args[0]), graph.Log(dist.args[1])))
	},
	open: func(args []*graph.Node) (lower, upper bool) { return !args[0].Is(1), false },
	standard: func(args []*graph.Node) (standardForm, error) {
		shape, err := fixed("shape", args[0])
		return standardForm{location: zero, scale: graph.Div(one, args[1]), tails: onInterval(0, math.Inf(1), gammaTails(shape))}, err
	},
}

var inverseGamma = &family{
	name:    "InverseGamma",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		shape, scale := dist.args[0], dist.args[1]
		return eitherForm(shape, x, plusInf, func(x *graph.Node) *graph.Node {
			return graph.Sub(gammaConstant(shape, scale), graph.Add(graph.Mul(graph.Shift(shape, 1), graph.Log(x)), graph.Div(scale, x)))
		}, func(x *graph.Node) *graph.Node {
			logX := graph.Log(x)
			return graph.Sub(logGammaKernel(shape, graph.Log(scale), graph.Scale(-1, logX)), logX)
		})
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Exp(graph.Sub(graph.Log(dist.args[1]), logGammas(dist.n, dist.args[0])))
	},
	open: func([]*graph.Node) (lower, upper bool) { return true, false },
	standard: func(args []*graph.Node) (standardForm, error) {
		shape, err := fixed("shape", args[0])
		return standardForm{location: zero, scale: args[1], tails: onInterval(1e-300, math.Inf(1), gammaTails(shape).ofReciprocal())}, err
	},
}

var betaFamily = &family{
	name:    "Beta",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		a, b := dist.args[0], dist.args[1]
		return eitherForm(graph.Add(a, b), x, one, func(x *graph.Node) *graph.Node {
			return graph.Sub(graph.Trials(graph.Shift(a, -1), graph.Shift(b, -1), x), logBeta(a, b))
		}, func(x *graph.Node) *graph.Node {
			logX, log1mX := graph.Log(x), graph.Log1m(x)
			return graph.Sub(logBetaKernel(a, b, logX, log1mX), graph.Add(logX, log1mX))
		})
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Logistic(graph.Sub(logGammas(dist.n, dist.args[0]), logGammas(dist.n, dist.args[1])))
	},
	open: func(args []*graph.Node) (lower, upper bool) { return !args[0].Is(1), !args[1].Is(1) },
	standard: func(args []*graph.Node) (standardForm, error) {
		a, err := fixed("alpha", args[0])
		if err != nil {
			return standardForm{}, err
		}
		b, err := fixed("beta", args[1])
		return standardForm{location: zero, scale: one, tails: onInterval(0, 1, betaTails(a, b))}, err
	},
}
