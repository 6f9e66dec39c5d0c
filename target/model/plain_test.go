package model_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// A plain distribution is written by the textbook, from gonum's, with no logarithms.
type plain struct{ cdf, mass, density func(x float64) float64 }

func never(float64) float64 { return 0 }

func when(condition bool, v float64) float64 {
	if condition {
		return v
	}
	return 0
}

func (p plain) likelihood(x float64) float64 {
	if mass := p.mass(x); mass > 0 {
		return mass
	}
	return p.density(x)
}

func plainOf(p peer, lo, hi float64) plain {
	return plain{func(x float64) float64 {
		if x <= lo || x >= hi {
			return when(x >= hi, 1)
		}
		return p.CDF(x)
	}, never, func(x float64) float64 { return when(x > lo && x < hi, math.Exp(p.LogProb(x))) }}
}

func plainCounts(last int, probability func(k float64) float64) plain {
	table := make([]float64, last+1)
	for k := range table {
		table[k] = probability(float64(k))
	}
	return plain{func(x float64) float64 { return floats.Sum(table[:int(min(max(x+1, 0), float64(last+1)))]) }, func(x float64) float64 {
		if x < 0 || x > float64(last) || x != math.Floor(x) {
			return 0
		}
		return table[int(x)]
	}, never}
}

func (p plain) bounded(lo, hi float64) plain {
	below := p.cdf(lo) - p.mass(lo)
	total := p.cdf(hi) - below
	return plain{
		func(x float64) float64 { return when(x >= lo, (p.cdf(min(x, hi))-below)/total) },
		func(x float64) float64 { return when(x >= lo && x <= hi, p.mass(x)/total) },
		func(x float64) float64 { return when(x >= lo && x <= hi, p.density(x)/total) },
	}
}

func (p plain) censored(lo, hi float64) plain {
	return plain{
		func(x float64) float64 { return when(x >= lo && x < hi, p.cdf(x)) + when(x >= hi, 1) },
		func(x float64) float64 {
			return when(x == lo, p.cdf(lo)) + when(x > lo && x <= hi, p.mass(x)) + when(x == hi, 1-p.cdf(hi))
		},
		func(x float64) float64 { return when(x > lo && x < hi, p.density(x)) },
	}
}

func (p plain) mixed(w float64, q plain) plain {
	mean := func(f, g func(float64) float64) func(float64) float64 {
		return func(x float64) float64 { return w*f(x) + (1-w)*g(x) }
	}
	return plain{mean(p.cdf, q.cdf), mean(p.mass, q.mass), mean(p.density, q.density)}
}

func (p plain) hurdle(w float64) plain {
	if p.mass(0) > 0 {
		p = p.bounded(1, inf)
	}
	return plainCounts(0, func(float64) float64 { return 1 }).mixed(w, p)
}

func plainPoisson(rate float64) plain { return plainCounts(60, distuv.Poisson{Lambda: rate}.Prob) }
func plainGamma(a, b float64) plain   { return plainOf(gamma(a, b), 0, inf) }
func plainNormal(a, b float64) plain  { return plainOf(normal(a, b), -inf, inf) }
func plainWeibull(k, s float64) plain { return plainOf(distuv.Weibull{K: k, Lambda: s}, 0, inf) }

func plainNegativeBinomial(mu, phi float64) plain {
	return plainCounts(160, func(k float64) float64 { return math.Exp(negativeBinomial(mu, phi).LogProb(k)) })
}

func plainBetaBinomial(n int, a, b float64) plain {
	beta := func(a, b float64) float64 { return math.Gamma(a) * math.Gamma(b) / math.Gamma(a+b) }
	return plainCounts(n, func(k float64) float64 {
		return float64(combin.Binomial(n, int(k))) * beta(k+a, float64(n)-k+b) / beta(a, b)
	})
}

func plainOrdinal(eta float64, cutpoints ...float64) plain {
	c := slices.Concat([]float64{-inf}, cutpoints, []float64{inf})
	return plainCounts(len(cutpoints), func(k float64) float64 {
		return 1/(1+math.Exp(eta-c[int(k)+1])) - 1/(1+math.Exp(eta-c[int(k)]))
	})
}

// quantile tries the point masses that the tests use, and then bisects.
func (p plain) quantile(u float64, limits ...float64) float64 {
	for k := 0.0; k < 200 && p.cdf(k-1) < u && (k < 3 || p.mass(k) > 0); k++ {
		limits = append(limits, k)
	}
	for _, x := range limits {
		if p.mass(x) > 0 && p.cdf(x)-p.mass(x) < u && u <= p.cdf(x) {
			return x
		}
	}
	lo, hi := -100.0, 100.0
	for range 120 {
		if mid := (lo + hi) / 2; p.cdf(math.Sinh(mid)) < u {
			lo = mid
		} else {
			hi = mid
		}
	}
	return math.Sinh(hi)
}
