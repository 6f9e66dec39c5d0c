package model

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Bernoulli returns the distribution that gives 1 with probability p, and
// otherwise 0.
func Bernoulli[P Operand](p P) Dist {
	return univariate(bernoulli, zero, one, argument{"p", Const(p), probability})
}

// BernoulliLogit returns Bernoulli(Logistic(logit)), the likelihood of logistic
// regression.
func BernoulliLogit[L Operand](logit L) Dist { return Bernoulli(Logistic(logit)) }

// Binomial returns the distribution of the number of successes in trials that each
// succeed with probability p. The trials must be data or, in a forecast, come from a [Draw].
func Binomial[N, P Operand](trials N, p P) Dist {
	return ofTrials(binomial, Const(trials), argument{"p", Const(p), probability})
}

// ofTrials returns f on the counts from 0 to trials, which is its first argument.
func ofTrials(f *family, trials Expr, more ...argument) Dist {
	d := univariate(f, zero, nil, append([]argument{{"trials", trials, wholeNumber}}, more...)...)
	if d.err != nil {
		return d
	}
	d.upper = d.args[0]
	return d.checkingTrials()
}

// checkingTrials refuses trials, d's first argument, that are neither data nor random.
// Random ones are checked at each draw, whatever is made of d.
func (d Dist) checkingTrials() Dist {
	switch trials := d.arguments[0]; {
	case trials.value.node.Value() != nil:
	case trials.value.noise == nil:
		return d.failf("trials depends on a parameter; it must be data or, in a forecast, come from a Draw")
	default:
		d.noise = d.noise.then(under(d.family.name, trials.value.node, trials.check))
	}
	return d
}

// BinomialLogit returns Binomial(trials, Logistic(logit)).
func BinomialLogit[N, L Operand](trials N, logit L) Dist { return Binomial(trials, Logistic(logit)) }

// Poisson returns the Poisson distribution with the mean rate.
func Poisson[R Operand](rate R) Dist {
	return univariate(poisson, zero, plusInf, argument{"rate", Const(rate), nonNegative})
}

// PoissonLog returns Poisson(Exp(logRate)).
func PoissonLog[R Operand](logRate R) Dist { return Poisson(Exp(logRate)) }

// NegativeBinomial returns the distribution of counts with the mean mu and the
// variance mu + mu²/phi, which is Stan's neg_binomial_2.
func NegativeBinomial[M, P Operand](mu M, phi P) Dist {
	return univariate(negativeBinomial, zero, plusInf, argument{"mu", Const(mu), nonNegative}, argument{"phi", Const(phi), positive})
}

func logFactorial(k *graph.Node) *graph.Node { return graph.Lgamma(graph.Shift(k, 1)) }

var bernoulli = &family{
	name: "Bernoulli", kind: counts, batches: true,
	logProb: func(dist distribution, y *graph.Node) *graph.Node { return graph.Bernoulli(y, dist.args[0]) },
	tails: func(dist distribution, _ *graph.Node) graph.Tails {
		return graph.TailsOfOdds(graph.Logit(dist.args[0])).Swapped()
	},
	draw: func(dist distribution) *graph.Node { return random(dist.n, drawBinomial, one, dist.args[0]) },
}

var binomial = &family{
	name: "Binomial", kind: counts, batches: true,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		trials, p := dist.args[0], dist.args[1]
		return eitherForm(trials, y, trials, func(y *graph.Node) *graph.Node {
			failures := graph.Sub(trials, y)
			logChoose := graph.Sub(logFactorial(trials), graph.Add(logFactorial(y), logFactorial(failures)))
			return graph.Add(logChoose, graph.Trials(y, failures, p))
		}, func(y *graph.Node) *graph.Node {
			failures := graph.Max(graph.Sub(trials, y), graph.Const(0.5)) // a row with none is not used
			return graph.Add(logBetaKernel(y, failures, graph.Log(p), graph.Log1m(p)), graph.Log(graph.Add(graph.Div(one, y), graph.Div(one, failures))))
		})
	},
	tails: func(dist distribution, k *graph.Node) graph.Tails {
		return graph.BetaTails(graph.Shift(k, 1), graph.Sub(dist.args[0], k), graph.Logit(dist.args[1])).Swapped()
	},
	draw: func(dist distribution) *graph.Node { return random(dist.n, drawBinomial, dist.args...) },
}

func drawBinomial(trials, p float64, r *rng.Rand) float64 {
	if !probability.holds(p) {
		return math.NaN()
	}
	// The middle order statistic of the trials' uniforms settles half of them
	// (Devroye, 1986, X.4).
	successes := 0.0
	for trials > 16 {
		half := math.Ceil(trials / 2)
		if u := (variate.Beta{Alpha: half, Beta: trials + 1 - half}).Rand(r); u < p {
			successes, trials, p = successes+half, trials-half, (p-u)/(1-u)
		} else {
			trials, p = half-1, p/u
		}
	}
	for range int(trials) {
		if r.Float64() < p {
			successes++
		}
	}
	return successes
}

var poisson = &family{
	name: "Poisson", kind: counts, batches: true,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		rate := dist.args[0]
		return eitherForm(y, y, plusInf, func(y *graph.Node) *graph.Node {
			return graph.Sub(graph.Sub(graph.XLogY(y, rate), rate), logFactorial(y))
		}, func(y *graph.Node) *graph.Node {
			return graph.Sub(logGammaKernel(y, zero, graph.Log(rate)), graph.Log(y))
		})
	},
	tails: func(dist distribution, k *graph.Node) graph.Tails {
		logRate := graph.Log(dist.args[0])
		if k.Is(0) { // as in a hurdle, which should cost little
			return graph.TailsOfHazard(logRate).Swapped()
		}
		return graph.GammaTails(graph.Shift(k, 1), logRate).Swapped()
	},
	draw: func(dist distribution) *graph.Node { return random(dist.n, drawPoisson, dist.args...) },
}

func drawPoisson(rate, _ float64, r *rng.Rand) float64 {
	switch {
	case rate < 0:
		return math.NaN()
	case rate == 0:
		return 0
	case rate > 1e12: // gonum's acceptance test is rounding error here, and the skew is 1e-6
		return math.Round(rate + math.Sqrt(rate)*r.NormFloat64())
	}
	return distuv.Poisson{Lambda: rate, Src: r}.Rand()
}

var negativeBinomial = &family{
	name: "NegativeBinomial", kind: counts, batches: true,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		mu, phi := dist.args[0], dist.args[1]
		return eitherForm(y, y, plusInf, func(y *graph.Node) *graph.Node {
			decay := graph.Mul(graph.Add(y, phi), graph.Log1p(graph.Div(mu, phi)))
			return graph.Sub(graph.Add(logRisingAtCounts(phi, y), graph.XLogY(y, mu)), graph.Add(decay, logFactorial(y)))
		}, func(y *graph.Node) *graph.Node {
			p := graph.Logistic(graph.Sub(graph.Log(mu), graph.Log(phi)))
			return graph.Sub(logBetaKernel(y, phi, graph.Log(p), graph.Log1m(p)), graph.Log(y))
		})
	},
	tails: func(dist distribution, k *graph.Node) graph.Tails {
		phi := dist.args[1]
		logit := graph.Sub(graph.Log(dist.args[0]), graph.Log(phi))
		if k.Is(0) {
			return graph.TailsOfHazard(graph.Add(graph.Log(phi), graph.LogSoftplus(logit))).Swapped()
		}
		return graph.BetaTails(graph.Shift(k, 1), phi, logit).Swapped()
	},
	draw: func(dist distribution) *graph.Node {
		mu, phi := dist.args[0], dist.args[1]
		return random(dist.n, drawPoisson, graph.Mul(graph.Div(mu, phi), graph.Exp(logGammas(dist.n, phi))))
	},
}

// logRisingAtCounts computes a scalar phi's costly term once for each distinct count.
func logRisingAtCounts(phi, y *graph.Node) *graph.Node {
	if phi.Len() > 1 || y.Value() == nil {
		return graph.LogRising(phi, y)
	}
	values, index := distinct(y.Len(), func(i int) float64 { return y.Value()[i] })
	return graph.Gather(graph.LogRising(phi, graph.Const(values...)), index)
}

// distinct returns the distinct values among f(0), ..., f(n-1), and the place of
// each f(i) among them.
func distinct(n int, f func(i int) float64) (values []float64, index []int) {
	place, index := map[float64]int{}, make([]int, n)
	for i := range index {
		v := f(i)
		if _, seen := place[v]; !seen {
			place[v], values = len(values), append(values, v)
		}
		index[i] = place[v]
	}
	return values, index
}
