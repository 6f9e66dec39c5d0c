package model

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// The incomplete gamma and beta functions cancel at large shapes, as the densities
// do. But the density is then one smooth peak, whose tails quadrature gets right.

// peakedTails returns the tails of a density on (lo, hi) with the given mode and spread.
func peakedTails(lo, mode, hi, spread float64, logPDF func(float64) float64) tails {
	const nodes, negligible = 40, 40 // a fall of so many log units, within as many spreads
	places, weights := make([]float64, nodes), make([]float64, nodes)
	quad.Legendre{}.FixedLocations(places, weights, 0, 1)
	beyond := func(z, end float64) float64 {
		top, reach := logPDF(z), math.Copysign(min(negligible*spread, math.Abs(end-z)), end-z)
		if math.IsInf(top, -1) {
			return top
		}
		for logPDF(z+reach/2) < top-negligible {
			reach /= 2
		}
		mean := 0.0
		for i, s := range places {
			mean += weights[i] * math.Exp(logPDF(z+s*reach)-top)
		}
		return top + math.Log(mean*math.Abs(reach))
	}
	tail := func(end, otherEnd float64) func(float64) float64 {
		return func(z float64) float64 {
			if (z < mode) == (end < mode) {
				return beyond(z, end)
			}
			return math.Log1p(-math.Exp(beyond(z, otherEnd)))
		}
	}
	return tails{logCDF: tail(lo, hi), logSurvival: tail(hi, lo), logPDF: logPDF}
}

// deviance is [graph.Deviance] of a and log(m/a), given m and m - a.
func deviance(a, m, excess float64) float64 {
	if m < a/2 {
		return excess - a*math.Log(m/a)
	}
	return excess - a*math.Log1p(excess/a)
}

func logGammaPeak(a float64) float64 { return graph.LogGammaPeak(graph.Const(a)).Value()[0] }

func gammaTails(shape float64) tails {
	if shape > graph.LargeShape {
		peak := logGammaPeak(shape)
		return peakedTails(0, shape, math.Inf(1), math.Sqrt(shape), func(z float64) float64 {
			return peak - deviance(shape, z, z-shape) - math.Log(z)
		})
	}
	return tails{
		logCDF:      func(z float64) float64 { return math.Log(mathext.GammaIncReg(shape, z)) },
		logSurvival: func(z float64) float64 { return math.Log(mathext.GammaIncRegComp(shape, z)) },
		logPDF:      distuv.Gamma{Alpha: shape, Beta: 1}.LogProb,
	}
}

// ofReciprocal returns the tails of 1/z.
func (t tails) ofReciprocal() tails {
	return tails{
		logCDF:      func(z float64) float64 { return t.logSurvival(1 / z) },
		logSurvival: func(z float64) float64 { return t.logCDF(1 / z) },
		logPDF:      func(z float64) float64 { return t.logPDF(1/z) - 2*math.Log(z) },
	}
}

func betaTails(a, b float64) tails {
	const smooth = 5 // the least shape at which the density is flat enough at its end
	if total := a + b; total > graph.LargeShape && min(a, b) >= smooth {
		peak, mean := logGammaPeak(a)+logGammaPeak(b)-logGammaPeak(total), a/total
		return peakedTails(0, mean, 1, math.Sqrt(mean*(b/total)/total), func(z float64) float64 {
			excess := math.FMA(z, b, -a*(1-z))
			return peak - deviance(a, total*z, excess) - deviance(b, total*(1-z), -excess) - math.Log(z*(1-z))
		})
	}
	return tails{
		logCDF:      func(z float64) float64 { return math.Log(mathext.RegIncBeta(a, b, z)) },
		logSurvival: func(z float64) float64 { return math.Log(mathext.RegIncBeta(b, a, 1-z)) },
		logPDF:      distuv.Beta{Alpha: a, Beta: b}.LogProb,
	}
}

func studentTails(nu float64) (logCDF, logPDF func(float64) float64) {
	if nu <= graph.LargeShape {
		t := distuv.StudentsT{Sigma: 1, Nu: nu}
		return func(z float64) float64 { return math.Log(t.CDF(z)) }, t.LogProb
	}
	peak := graph.LogRising(graph.Const(nu/2), graph.Const(0.5)).Value()[0] - graph.LogSqrt2Pi
	t := peakedTails(math.Inf(-1), 0, math.Inf(1), 1, func(z float64) float64 { return peak - (nu+1)/2*math.Log1p(z*z/nu) })
	return t.logCDF, t.logPDF
}
