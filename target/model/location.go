package model

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Flat returns the improper prior whose density is 1 everywhere, which a Stan
// parameter has by default. [Bounded] confines it and leaves its density at 1;
// [Uniform] is the proper distribution on an interval.
func Flat() Dist { return newDist(flat) }

var flat = &family{name: "Flat", logProb: func(distribution, *graph.Node) *graph.Node { return zero }}

// Normal returns the normal distribution with the standard deviation sigma.
func Normal[M, S Operand](mu M, sigma S) Dist { return onLine(normal, Const(mu), Const(sigma)) }

// Cauchy returns the Cauchy distribution with median mu and the scale sigma.
func Cauchy[M, S Operand](mu M, sigma S) Dist { return onLine(cauchy, Const(mu), Const(sigma)) }

// Laplace returns the double exponential distribution, with the density
// exp(-|x-mu|/sigma) / (2 sigma).
func Laplace[M, S Operand](mu M, sigma S) Dist { return onLine(laplace, Const(mu), Const(sigma)) }

// StudentT returns Student's t distribution with nu degrees of freedom, centred
// on mu and scaled by sigma.
func StudentT[N, M, S Operand](nu N, mu M, sigma S) Dist {
	return onLine(studentT, Const(mu), Const(sigma), argument{"nu", Const(nu), positive})
}

// LogNormal returns the distribution whose logarithm is Normal(mu, sigma).
func LogNormal[M, S Operand](mu M, sigma S) Dist {
	d := onLine(logNormal, Const(mu), Const(sigma))
	d.lower = zero
	return d
}

func onLine(f *family, mu, sigma Expr, more ...argument) Dist {
	return univariate(f, minusInf, plusInf, append([]argument{{"mu", mu, finite}, {"sigma", sigma, positive}}, more...)...)
}

// locationScale returns the family of mu + sigma*z, where z is symmetric about 0
// and f gives its formulas.
func locationScale(f family) *family {
	logProb, tails, draw := f.logProb, f.tails, f.draw
	f.batches, f.symmetric = true, true
	f.logProb = func(dist distribution, x *graph.Node) *graph.Node {
		mu, sigma := dist.args[0], dist.args[1]
		return graph.Sub(logProb(dist, graph.Div(graph.Sub(x, mu), sigma)), graph.Log(sigma))
	}
	f.tails = func(dist distribution, x *graph.Node) graph.Tails {
		mu, sigma := dist.args[0], dist.args[1]
		return tails(dist, graph.Div(graph.Sub(x, mu), sigma)).Plus(graph.RequireAtMost(zero, sigma))
	}
	f.draw = func(dist distribution) *graph.Node {
		return graph.Add(dist.args[0], graph.Mul(dist.args[1], draw(dist)))
	}
	return &f
}

func standardNormals(n int) *graph.Node {
	return graph.Opaque(n, func(dst []float64, _ [][]float64, r *rng.Rand) { r.FillNorm(dst) })
}

func standardNormalLogProb(z *graph.Node) *graph.Node {
	return graph.Shift(graph.Scale(-0.5, graph.Square(z)), -graph.LogSqrt2Pi)
}

var normal = locationScale(family{
	name:    "Normal",
	logProb: func(_ distribution, z *graph.Node) *graph.Node { return standardNormalLogProb(z) },
	draw:    func(dist distribution) *graph.Node { return standardNormals(dist.n) },
	tails:   func(_ distribution, z *graph.Node) graph.Tails { return graph.NormalTails(z) },
})

var logNormal = &family{
	name:    "LogNormal",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		log := graph.Log(x)
		return graph.Sub(normal.logProb(dist, log), log)
	},
	draw:  func(dist distribution) *graph.Node { return graph.Exp(normal.draw(dist)) },
	open:  func([]*graph.Node) (lower, upper bool) { return true, false },
	tails: func(dist distribution, x *graph.Node) graph.Tails { return normal.tails(dist, graph.Log(x)) },
}

var cauchy = locationScale(family{
	name: "Cauchy",
	logProb: func(_ distribution, z *graph.Node) *graph.Node {
		return graph.Sub(graph.Const(-math.Log(math.Pi)), graph.Log1p(graph.Square(z)))
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Div(standardNormals(dist.n), standardNormals(dist.n))
	},
	tails: func(_ distribution, z *graph.Node) graph.Tails { return graph.CauchyTails(z) },
})

var laplace = locationScale(family{
	name: "Laplace",
	logProb: func(_ distribution, z *graph.Node) *graph.Node {
		return graph.Sub(graph.Const(-math.Ln2), graph.Abs(z))
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Sub(standardExponentials(dist.n), standardExponentials(dist.n))
	},
	tails: func(_ distribution, z *graph.Node) graph.Tails { return graph.LaplaceTails(z) },
})

var studentT = locationScale(family{
	name: "StudentT",
	logProb: func(dist distribution, z *graph.Node) *graph.Node {
		nu := dist.args[2]
		constant := graph.Shift(graph.LogRising(graph.Scale(0.5, nu), graph.Const(0.5)), -graph.LogSqrt2Pi)
		return graph.Add(constant, graph.Mul(graph.Scale(-0.5, graph.Shift(nu, 1)), graph.Log1p(graph.Div(graph.Square(z), nu))))
	},
	draw: func(dist distribution) *graph.Node {
		half := graph.Scale(0.5, dist.args[2])
		return graph.Mul(standardNormals(dist.n), graph.Exp(graph.Scale(0.5, graph.Sub(graph.Log(half), logGammas(dist.n, half)))))
	},
	tails: func(dist distribution, z *graph.Node) graph.Tails { return graph.StudentTails(dist.args[2], z) },
})
