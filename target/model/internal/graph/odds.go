package graph

import "math"

// The log odds of X <= x hold both of a distribution's tails in one number, each to
// its full precision. So the distribution functions that are costly return those.

// Tails holds log P(X <= x) and log P(X > x).
type Tails struct{ Lower, Upper *Node }

// TailsOfOdds returns the tails whose difference is logOdds.
func TailsOfOdds(logOdds *Node) Tails {
	return Tails{logLogistic(logOdds), Scale(-1, Softplus(logOdds))}
}

// TailsOfHazard returns the tails when the upper is exp(-exp(logHazard)).
func TailsOfHazard(logHazard *Node) Tails {
	return Tails{hazardKernel.of(logHazard), Scale(-1, Exp(logHazard))}
}

// NormalTails returns the tails of the standard normal distribution.
func NormalTails(z *Node) Tails { return Tails{logPhi(z), logPhi(Scale(-1, z))} }

// Swapped returns each tail in the place of the other.
func (t Tails) Swapped() Tails { return Tails{t.Upper, t.Lower} }

// Plus adds to both tails a term such as that of [RequireAtMost].
func (t Tails) Plus(term *Node) Tails {
	if term.Is(0) {
		return t
	}
	return Tails{Add(t.Lower, term), Add(t.Upper, term)}
}

// Log1mExp returns log(1 - exp(a)).
func Log1mExp(a *Node) *Node { return log1mExp(a, maxNesting) }

// GammaTails returns the tails of the gamma distribution of rate 1.
func GammaTails(shape, logX *Node) Tails { return TailsOfOdds(gammaOddsKernel.of(shape, logX)) }

var gammaOddsKernel = &kernel{at: gammaLogOdds, masks: true}

// BetaTails returns the tails of the beta distribution.
func BetaTails(a, b, logitX *Node) Tails { return TailsOfOdds(betaOddsKernel.of(a, b, logitX)) }

var betaOddsKernel = &wideKernel{func(x [4]float64) (v float64, d [4]float64) {
	v, d[0], d[1], d[2] = betaLogOdds(x[0], x[1], x[2])
	return v, d
}}

// CauchyTails returns the tails of the standard Cauchy distribution.
func CauchyTails(z *Node) Tails { return TailsOfOdds(cauchyOddsKernel.of(z)) }

var cauchyOddsKernel = &kernel{masks: true, at: func(z, _ float64) (v, dz, _ float64) {
	below, above, hypot := math.Atan2(1, -z), math.Atan2(1, z), math.Hypot(1, z)
	return math.Log(below / above), math.Pi / (below * hypot) / (above * hypot), 0
}}

// LaplaceTails returns the tails of the standard Laplace distribution.
func LaplaceTails(z *Node) Tails { return TailsOfOdds(laplaceOddsKernel.of(z)) }

var laplaceOddsKernel = &kernel{masks: true, at: func(z, _ float64) (v, dz, _ float64) {
	inner := -math.Expm1(-math.Abs(z))
	return math.Copysign(math.Abs(z)+math.Log1p(inner), z), 2 / (1 + inner), 0
}}

// StudentTails returns the tails of Student's t distribution.
func StudentTails(nu, z *Node) Tails { return TailsOfOdds(studentOddsKernel.of(nu, z)) }

// The two tails beyond |z| together are a beta's below nu/(nu + z²).
var studentOddsKernel = &kernel{masks: true, at: func(nu, z float64) (v, dNu, dz float64) {
	if z == 0 && nu > 0 {
		rising, _, _ := logRisingKernel.at(nu/2, 0.5)
		return 0, 0, 4 * math.Exp(rising-LogSqrt2Pi)
	}
	odds, dHalf, _, dLogit := betaLogOdds(nu/2, 0.5, math.Log(nu)-2*math.Log(math.Abs(z)))
	// If both tails have the odds o, all but one of them has the odds 1 + 2/o.
	v, slope, _ := logAddExp(math.Ln2-odds, 0)
	sign := math.Copysign(1, z)
	return sign * v, -sign * slope * (dHalf/2 + dLogit/nu), 2 * slope * dLogit / math.Abs(z)
}}

// BetaBinomialTails returns the tails at a whole k from 0 to trials-1. It adds up
// the probabilities, in time that may grow with the trials.
func BetaBinomialTails(k, trials, a, b *Node) Tails {
	return TailsOfOdds(betaBinomialOddsKernel.of(k, trials, a, b))
}

var betaBinomialOddsKernel = &wideKernel{func(x [4]float64) (v float64, d [4]float64) {
	k, n, a, b := x[0], x[1], x[2], x[3]
	if !(k >= 0 && k < n && a > 0 && b > 0) || !finite(a+b) {
		return math.NaN(), d
	}
	above, below := logRelativeTail(k+1, n, a, b), logRelativeTail(n-k, n, b, a)
	ratio, dA, dB := betaBinomialRatio(k, n, a, b)
	return below.v - above.v - math.Log(ratio), [4]float64{2: below.db - above.da - dA, 3: below.da - above.db - dB}
}}

// betaBinomialRatio returns P(k+1) / P(k), and the derivatives of its logarithm.
func betaBinomialRatio(k, n, a, b float64) (ratio, da, db float64) {
	da, db = 1/(k+a), -1/(n-k-1+b)
	return (k + a) * -db * ((n - k) / (k + 1)), da, db
}

// logRelativeTail returns log(P(X >= k) / P(k)) for a beta-binomial X.
func logRelativeTail(k, n, a, b float64) dual {
	const rescaleAbove, negligible = 1e100, 0x1p-60
	term, sum, logScale := dual{v: 1}, dual{v: 1}, 0.0
	for ; k < n; k++ {
		ratio, da, db := betaBinomialRatio(k, n, a, b)
		term = term.times(dual{1, da, db}).scale(ratio)
		sum = sum.plus(term)
		if ratio < 1 && b >= 1 && term.v*(n-k) < negligible*sum.v { // with such a b, the terms never rise again
			break
		}
		if size := sum.v; size > rescaleAbove {
			term, sum, logScale = term.scale(1/size), sum.scale(1/size), logScale+math.Log(size)
		}
	}
	return sum.log().shift(logScale)
}
