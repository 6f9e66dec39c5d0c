package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Logistic returns 1/(1+exp(-a)).
func Logistic(a *Node) *Node { return logisticKernel.of(a).within(0, 1) }

// Logit returns log(a/(1-a)).
func Logit(a *Node) *Node {
	if a.op == logisticKernel {
		return a.args[0]
	}
	return Sub(Log(a), Log1m(a))
}

// Softplus returns log(1+exp(a)).
func Softplus(a *Node) *Node { return softplusKernel.of(a).within(0, math.Inf(1)) }

// LogSoftplus returns log(Softplus(a)), even where that underflows.
func LogSoftplus(a *Node) *Node {
	return Where(Less(a, Const(hazardIsAll)), a, logKernel.of(Softplus(a)))
}

// LogAddExp returns log(exp(a)+exp(b)).
func LogAddExp(a, b *Node) *Node { return logAddExpKernel.of(a, b) }

var logisticKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) {
		e := exp(-math.Abs(a))
		v = 1 / (1 + e)
		da = e * v * v
		if a < 0 {
			v *= e
		}
		return v, da, 0
	},
	each: func(out, da, _, a, _ []float64) {
		vec.Logistic(out, a)
		vec.Affine(da, -1, a, 0) // 1-out would lose the upper tail
		vec.Logistic(da, da)
		vec.Mul(da, da, out)
	},
}

var softplusKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) {
		v, da, _ = logAddExp(a, 0)
		return v, da, 0
	},
	each: func(out, da, _, a, _ []float64) {
		clear(out)
		vec.LogAddExp(out, da, a, out)
	},
}

var logAddExpKernel = &kernel{
	at: logAddExp,
	each: func(out, da, db, a, b []float64) {
		vec.LogAddExp(out, da, a, b)
		vec.Affine(db, -1, da, 1)
	},
	sum: func(da, db, a, b []float64) float64 {
		sum := vec.SumLogAddExp(db, da, a, b)
		vec.Affine(db, -1, da, 1)
		return sum
	},
	masks: true,
}

func logAddExp(a, b float64) (v, da, db float64) {
	switch {
	case a == b:
		return a + math.Ln2, 0.5, 0.5
	case a > b:
		e := exp(b - a)
		da = 1 / (1 + e)
		return a + log1p(e), da, e * da
	}
	e := exp(a - b)
	db = 1 / (1 + e)
	return b + log1p(e), e * db, db
}

// Bernoulli returns the log probability of the constants y, each 0 or 1, when
// a 1 has the probability p.
func Bernoulli(y, p *Node) *Node {
	switch {
	case p.op == logisticKernel && y.n == p.n:
		return bernoulliLogitKernel.of(y, p.args[0])
	case p.op == phiKernel:
		return logPhiKernel.of(Mul(p.args[0], Shift(Scale(2, y), -1)))
	}
	failures := Sub(Const(1), y)
	logProb := Trials(y, failures, p)
	if logProb.hasShortcuts && p.n == logProb.n && !is[*gather](p) && isModerate(p, maxModerateDepth) {
		log := logChanceKernel // one logarithm for two, so it must also see a p beyond the other end
		if p.lo >= 0 && p.hi <= 1 {
			log = plainLogKernel
		}
		return WithShortcut(logProb, log.of(Add(Mul(p, Sub(y, failures)), failures)))
	}
	return logProb
}

// Trials returns successes*log(p) + failures*log(1-p).
func Trials(successes, failures, p *Node) *Node {
	if p.op != logisticKernel || p.infinite {
		return Add(XLogY(successes, p), timesLog(failures, Log1m(p)))
	}
	logit, counted, trials := p.args[0], successes, Add(successes, failures)
	if p.n == 1 || trials.value == nil {
		logProb := Add(Mul(successes, Log(p)), Mul(failures, Log1m(p)))
		if p.n == 1 || !is[input](logit) {
			return logProb
		}
		return WithShortcut(logProb, Sub(Add(Mul(successes, logit), RequireSmall(trials)), Mul(trials, Softplus(logit))))
	}
	// One softplus serves both terms, which cannot cancel if the logit is that of the
	// rarer outcome. A parameter's own is moderate, and its Jacobian shares the softplus.
	if !is[input](logit) || trials.hi > LargeShape {
		logit, counted = times(logit, Shift(Scale(-2, Less(failures, successes)), 1)), Min(successes, failures)
	}
	return Sub(Mul(counted, logit), Mul(trials, Softplus(logit)))
}

var bernoulliLogitKernel = &kernel{
	at: func(y, logit float64) (v, _, dlogit float64) {
		sign := 1 - 2*y
		v, dlogit, _ = logAddExp(sign*logit, 0)
		return -v, 0, -sign * dlogit
	},
	sum: func(_, dlogit, y, logit []float64) float64 { return vec.BernoulliLogit(dlogit, logit, y) },
}
