package graph

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Gonum's incomplete gamma and beta functions underflow in the tails, cancel at large
// shapes, and have no derivatives by the shapes. These work on the log scale, on the
// side of the centre where x lies, as DiDonato and Morris do (Algorithm 708, 1992):
//
//	a shape below 1    a power series, whose terms are as small as the shape
//	large shapes       quadrature, as the density is one smooth peak
//	otherwise          a series or a continued fraction

// A logTail is the logarithm of a tail's probability, with its derivatives by the
// shapes, and its slope in log x or logit x.
type logTail struct {
	dual
	slope float64
}

// logOdds returns the log odds of the tail, times sign, and their derivatives.
func (t logTail) logOdds(sign float64) (v, da, db, slope float64) {
	if math.IsInf(t.v, -1) {
		return sign * t.v, 0, 0, 0
	}
	rest, dRest, _ := log1mExpAt(t.v, 0)
	k := sign * (1 - dRest)
	return sign * (t.v - rest), k * t.da, k * t.db, k * t.slope
}

// tailOf returns the tail that is exp(logDensity) times ratio. It is the lower one if side is 1.
func tailOf(logDensity, ratio dual, side float64) logTail {
	return logTail{logDensity.plus(ratio.log()), side / ratio.v}
}

// peakedFrom is the shape from which quadrature is exact, and cheaper than a series.
const peakedFrom = 1e3

func gammaLogOdds(a, logX float64) (v, da, dLogX float64) {
	x := math.Exp(logX)
	switch {
	case !(a > 0) || !finite(a) || math.IsNaN(x):
		return math.NaN(), 0, 0
	case math.IsInf(logX, -1) || math.IsInf(x, 1):
		return math.Copysign(math.Inf(1), logX), 0, 0
	}
	side := 1.0
	if x >= a+1 {
		side = -1
	}
	v, da, _, dLogX = gammaTail(a, x, logX, side).logOdds(side)
	return v, da, dLogX
}

func gammaTail(a, x, logX, side float64) logTail {
	shape, d := dual{v: a, da: 1}, logX-math.Log(a)
	peak, dPeak, _ := logGammaPeakKernel.at(a, 0)
	logDensity := dual{v: peak - deviance(a, d), da: d + dPeak}
	switch {
	case a >= peakedFrom:
		return tailOf(logDensity, integrateTail(side*(a-x), x, func(s float64) dual {
			s *= -side
			return dual{v: (a-x)*s - deviance(x, s), da: s}
		}), side)
	case side < 0:
		excess := dual{v: x - a + 1, da: -1}
		return tailOf(logDensity, continuedFraction(excess, func(m float64) (_, _ dual) {
			return shape.shift(-m).scale(m), excess.shift(2 * m)
		}).inverse(), side)
	case a < 1:
		return smallShapeTail(a, logDensity.v, shape.scale(logX), func(float64) dual { return dual{v: -x} })
	}
	term := shape.inverse()
	return tailOf(logDensity, sumSeries(term, func(m float64) dual {
		term = term.times(shape.shift(m).inverse()).scale(x)
		return term
	}), side)
}

func betaLogOdds(a, b, logit float64) (v, da, db, dLogit float64) {
	switch {
	case !(a > 0 && b > 0) || !finite(a+b) || math.IsNaN(logit):
		return math.NaN(), 0, 0, 0
	case math.IsInf(logit, 0):
		return logit, 0, 0, 0
	case logit < math.Log((a+1)/(b+1)):
		return lowerBetaTail(a, b, logit).logOdds(1)
	}
	v, db, da, dLogit = lowerBetaTail(b, a, -logit).logOdds(-1)
	return v, da, db, -dLogit
}

func lowerBetaTail(a, b, logit float64) logTail {
	minusLogX, y, x := logAddExp(-logit, 0)
	minusLogY, _, _ := logAddExp(logit, 0)
	logDensity := logBetaDensity(a, b, -minusLogX, -minusLogY)
	alpha, beta, deficit := dual{v: a, da: 1}, dual{v: b, db: 1}, dual{a*y - b*x, y, -x}
	switch {
	case min(a, b) >= peakedFrom:
		return tailOf(logDensity, integrateTail(deficit.v, (a+b)*x*y, func(s float64) dual {
			logX, logY := -math.Log1p(y*math.Expm1(s)), -math.Log1p(x*math.Expm1(-s)) // less their values at s = 0
			return dual{a*logX + b*logY, logX, logY}
		}), 1)
	case a < 1:
		return smallShapeTail(a, logDensity.v, alpha.scale(-minusLogX).plus(logGammaRatio(a, b)), func(m float64) dual {
			return beta.shift(-m).scale(-x)
		})
	}
	behind := alpha.shift(1).inverse()
	return tailOf(logDensity, continuedFraction(alpha.times(behind).times(deficit.shift(1)), func(m float64) (_, _ dual) {
		ahead, shared := alpha.shift(2*m+1).inverse(), beta.shift(-m).scale(m*x).times(behind)
		numerator := alpha.shift(m - 1).times(behind).times(shared).times(alpha.plus(beta).shift(m - 1).scale(x))
		behind = ahead
		return numerator, shared.shift(m).plus(alpha.shift(m).times(ahead).times(deficit.shift(1 + m*(1+y))))
	}).inverse(), 1)
}

// logBetaDensity returns a log x + b log y - log B(a, b), the log density of logit x.
func logBetaDensity(a, b, logX, logY float64) dual {
	peakA, slopeA, _ := logGammaPeakKernel.at(a, 0)
	peakB, slopeB, _ := logGammaPeakKernel.at(b, 0)
	peak, slope, _ := logGammaPeakKernel.at(a+b, 0)
	dA, dB := logX+math.Log1p(b/a), logY+math.Log1p(a/b)
	return dual{peakA + (peakB - peak) - deviance(a, dA) - deviance(b, dB), dA + (slopeA - slope), dB + (slopeB - slope)}
}

// deviance is [Deviance] of numbers.
func deviance(a, d float64) float64 {
	if math.Abs(d) < seriesBelow {
		return a * expRestSeries(d)
	}
	return a * (math.Expm1(d) - d)
}

// smallShapeTail returns the lower tail exp(leading) (1 + a Σ cₘ/(a+m)) / Γ(1+a), where
// cₘ = cₘ₋₁ factor(m)/m. With a tiny shape the tail is nearly 1, and this keeps its complement.
func smallShapeTail(a, logDensity float64, leading dual, factor func(m float64) dual) logTail {
	shape, c := dual{v: a, da: 1}, dual{v: 1}
	rest := shape.times(sumSeries(dual{}, func(m float64) dual {
		c = c.times(factor(m)).scale(1 / m)
		return c.times(shape.shift(m).inverse())
	}))
	logRest, logFactorial := rest.shift(1).log(), logGammaRatio(a, 1)
	logRest.v, logFactorial.db = math.Log1p(rest.v), 0
	log := leading.plus(logRest).plus(logFactorial.scale(-1))
	return logTail{log, math.Exp(logDensity - log.v)}
}

// logGammaRatio returns log(Γ(a+b) / Γ(b)), and keeps its digits as a tends to 0.
func logGammaRatio(a, b float64) dual {
	const linearBelow = 1e-5 // the shape below which a difference of Stirling's rests is best had from their slope
	var growth, db float64
	da := digamma(a + b)
	for ; b < stirlingFrom; b++ {
		growth, db = growth+a/b*(1+growth), db+a/b/(a+b)
	}
	restC, slopeC := stirlingRest(a + b)
	restB, slopeB := stirlingRest(b)
	rest, slope := restC-restB, slopeC-slopeB
	if a < linearBelow {
		rest, slope = a*(slopeB+slopeC)/2, a*(1.0/6-1/(30*b*b))/(b*b*b)
	}
	log := math.Log1p(a / b)
	v := (a+b-0.5)*log - a + a*math.Log(b) + rest - math.Log1p(growth)
	return dual{v, da, db + log + 0.5*a/b/(a+b) + slope}
}

var legendreNodes, legendreWeights = func() (nodes, weights [32]float64) {
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	return nodes, weights
}()

// integrateTail returns the integral over s > 0 of exp(logDensity(s)), which is
// near -slope s - curvature s²/2.
func integrateTail(slope, curvature float64, logDensity func(s float64) dual) (sum dual) {
	const negligible = 45 // the fall in the log density at which the integral ends
	reach := negligible / (slope/2 + math.Hypot(slope/2, math.Sqrt(negligible/2.0)*math.Sqrt(curvature)))
	for i, node := range &legendreNodes {
		log := logDensity(node * reach)
		sum = sum.plus(dual{1, log.da, log.db}.scale(legendreWeights[i] * math.Exp(log.v)))
	}
	return sum.scale(reach)
}
