package model

import (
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

// Weibull returns the distribution of a lifetime that passes x with the probability
// exp(-(x/scale)^shape). Its hazard rises with age if shape is above 1.
func Weibull[K, S Operand](shape K, scale S) Dist {
	return univariate(weibull, zero, plusInf, argument{"shape", Const(shape), positive}, argument{"scale", Const(scale), positive})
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
	return d.boundedBy(d.args[0], d.args[1])
}

var uniform = &family{
	name: "Uniform",
	logProb: func(dist distribution, _ *graph.Node) *graph.Node {
		return graph.Scale(-1, graph.Log(graph.Sub(dist.upper, dist.lower)))
	},
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		return graph.TailsOfOdds(graph.Sub(graph.Log(graph.Sub(x, dist.lower)), graph.Log(graph.Sub(dist.upper, x))))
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

func betas(n int, a, b *graph.Node) *graph.Node {
	return graph.Logistic(graph.Sub(logGammas(n, a), logGammas(n, b)))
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
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		return graph.TailsOfHazard(graph.Add(graph.Log(dist.args[0]), graph.Log(x)))
	},
}

var weibull = &family{
	name:    "Weibull",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		shape, logScale := dist.args[0], graph.Log(dist.args[1])
		logRatio := graph.Sub(graph.Log(x), logScale)
		logHazard := graph.Add(graph.Sub(graph.Log(shape), logScale), graph.XLogY(graph.Shift(shape, -1), graph.Exp(logRatio)))
		return graph.Sub(logHazard, graph.Exp(graph.Mul(shape, logRatio)))
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Exp(graph.Add(graph.Log(dist.args[1]), graph.Div(graph.Log(standardExponentials(dist.n)), dist.args[0])))
	},
	open: func(args []*graph.Node) (lower, upper bool) { return !args[0].Is(1), false },
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		shape := dist.args[0]
		return graph.TailsOfHazard(graph.Mul(shape, graph.Sub(graph.Log(x), graph.Log(dist.args[1])))).Plus(graph.RequireAtMost(zero, shape))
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
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		return graph.GammaTails(dist.args[0], graph.Add(graph.Log(dist.args[1]), graph.Log(x)))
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
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		return graph.GammaTails(dist.args[0], graph.Sub(graph.Log(dist.args[1]), graph.Log(x))).Swapped()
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
	draw: func(dist distribution) *graph.Node { return betas(dist.n, dist.args[0], dist.args[1]) },
	open: func(args []*graph.Node) (lower, upper bool) { return !args[0].Is(1), !args[1].Is(1) },
	tails: func(dist distribution, x *graph.Node) graph.Tails {
		return graph.BetaTails(dist.args[0], dist.args[1], graph.Logit(x))
	},
}
