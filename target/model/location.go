package model

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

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
func locationScale(f family, tails func(args []*graph.Node) (*tails, error)) *family {
	logProb, draw := f.logProb, f.draw
	f.batches = true
	f.logProb = func(dist distribution, x *graph.Node) *graph.Node {
		mu, sigma := dist.args[0], dist.args[1]
		return graph.Sub(logProb(dist, graph.Div(graph.Sub(x, mu), sigma)), graph.Log(sigma))
	}
	f.draw = func(dist distribution) *graph.Node {
		return graph.Add(dist.args[0], graph.Mul(dist.args[1], draw(dist)))
	}
	f.standard = func(args []*graph.Node) (standardForm, error) {
		t, err := tails(args)
		return standardForm{location: args[0], scale: args[1], symmetric: true, tails: t}, err
	}
	return &f
}

// symmetricTails is for a z with no parameters of its own.
func symmetricTails(logCDF, logPDF func(float64) float64) func([]*graph.Node) (*tails, error) {
	t := &tails{logCDF: logCDF, logPDF: logPDF, logSurvival: func(z float64) float64 { return logCDF(-z) }}
	return func([]*graph.Node) (*tails, error) { return t, nil }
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
}, symmetricTails(graph.LogPhi, distuv.UnitNormal.LogProb))

var logNormal = &family{
	name:    "LogNormal",
	batches: true,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		log := graph.Log(x)
		return graph.Sub(normal.logProb(dist, log), log)
	},
	draw: func(dist distribution) *graph.Node { return graph.Exp(normal.draw(dist)) },
	open: func([]*graph.Node) (lower, upper bool) { return true, false },
	standard: func(args []*graph.Node) (standardForm, error) {
		form, err := normal.standard(args)
		form.logarithmic = true
		return form, err
	},
}

var cauchy = locationScale(family{
	name: "Cauchy",
	logProb: func(_ distribution, z *graph.Node) *graph.Node {
		return graph.Sub(graph.Const(-math.Log(math.Pi)), graph.Log1p(graph.Square(z)))
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Div(standardNormals(dist.n), standardNormals(dist.n))
	},
}, symmetricTails(
	func(z float64) float64 { return math.Log(math.Atan2(1, -z) / math.Pi) },
	func(z float64) float64 { return -math.Log(math.Pi * (1 + z*z)) },
))

var laplace = locationScale(family{
	name: "Laplace",
	logProb: func(_ distribution, z *graph.Node) *graph.Node {
		return graph.Sub(graph.Const(-math.Ln2), graph.Abs(z))
	},
	draw: func(dist distribution) *graph.Node {
		return graph.Sub(standardExponentials(dist.n), standardExponentials(dist.n))
	},
}, symmetricTails(
	func(z float64) float64 {
		if z < 0 {
			return z - math.Ln2
		}
		return math.Log1p(-math.Exp(-z) / 2)
	},
	func(z float64) float64 { return -math.Abs(z) - math.Ln2 },
))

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
}, func(args []*graph.Node) (*tails, error) {
	nu, err := fixed("nu", args[2])
	if err != nil {
		return nil, err
	}
	return symmetricTails(studentTails(nu))(nil)
})
