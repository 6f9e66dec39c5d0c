package model_test

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model"
)

func (s *sketch) shapes() likelihood {
	level, kind := pick(s, -8.0, 1, 8, 14, 27, 40), pick(s, "Gamma", "InverseGamma", "Beta")
	spread := min(0.3, math.Exp(-level/2))
	s.tell(kind, " with the shape e^", level)
	logShape := s.near(level, spread, s.IntN(3) == 0)
	centre := math.Log(s.unit())
	if kind == "Beta" {
		centre = pick(s, 0.0, 3, -20) // a logit
	}
	shape, logMean := model.Exp(logShape.expr), s.near(centre, spread, true)
	for row := range logMean.error { // the rate is the shape over the mean, and rounds as both do
		logMean.error[row] += 0x1p-52 * math.Abs(level)
	}
	l := likelihood{y: func(row int) float64 { return math.Exp(s.value(logMean, row) + spread*s.NormFloat64()) }}
	switch kind {
	case "Gamma":
		l.dist, l.logProb = model.Gamma(shape, model.Div(shape, model.Exp(logMean.expr))), func(y wide, args []wide) wide {
			a, logRate := args[0].exp(), args[0].sub(args[1])
			return a.mul(logRate).sub(a.lgamma()).add(a.shift(-1).mul(y.log())).sub(logRate.exp().mul(y))
		}
	case "InverseGamma":
		l.dist, l.logProb = model.InverseGamma(shape, model.Mul(shape, model.Exp(logMean.expr))), func(y wide, args []wide) wide {
			a, logScale := args[0].exp(), args[0].add(args[1])
			return a.mul(logScale).sub(a.lgamma()).sub(a.shift(1).mul(y.log())).sub(logScale.exp().div(y))
		}
	default:
		p := model.Logistic(logMean.expr)
		l.y = func(row int) float64 { return 1 / (1 + math.Exp(spread*s.NormFloat64()-s.value(logMean, row))) }
		l.dist, l.logProb = model.Beta(model.Mul(shape, p), model.Mul(shape, model.Sub(1, p))), func(y wide, args []wide) wide {
			total, p := args[0].exp(), args[1].logistic()
			a, b := total.mul(p), total.mul(p.complement())
			return a.shift(-1).mul(y.log()).add(b.shift(-1).mul(y.complement().log())).add(total.lgamma()).sub(a.lgamma()).sub(b.lgamma())
		}
	}
	l.args = []formula{logShape, logMean}
	return l
}

func (s *sketch) counts() likelihood {
	level, kind := pick(s, -30.0, 1, 8, 14, 27, 34), pick(s, "Poisson", "NegativeBinomial", "Binomial")
	spread := min(0.3, math.Exp(-level/2))
	zeros, trials := s.IntN(4) == 0, math.Round(math.Exp(max(level, 0))*pick(s, 30, 1e3))
	s.tell(kind, " with the mean e^", level, " and zeros: ", zeros)
	if kind == "Binomial" {
		level -= math.Log(trials)
	}
	eta := s.near(level, spread, true)
	mean := func(row int) float64 { return math.Exp(s.value(eta, row)) }
	l := likelihood{args: []formula{eta}, y: func(row int) float64 {
		if zeros && row == 1 {
			return 0
		}
		return math.Round(mean(row) * math.Exp(spread*s.NormFloat64()))
	}}
	switch kind {
	case "Poisson":
		l.dist, l.logProb = model.PoissonLog(eta.expr), func(y wide, args []wide) wide {
			return y.mul(args[0]).sub(args[0].exp()).sub(y.shift(1).lgamma())
		}
	case "Binomial":
		mean = func(row int) float64 { return trials / (1 + math.Exp(-s.value(eta, row))) }
		draw := l.y
		l.y = func(row int) float64 { return min(trials, draw(row)) }
		l.dist, l.logProb = model.BinomialLogit(trials, eta.expr), func(y wide, args []wide) wide {
			return binomialLogProb(y, widen(trials), args[0].logistic())
		}
	default:
		logPhi := s.near(pick(s, -10.0, 1, 14, 40), 0.1, false)
		l.args = append(l.args, logPhi)
		l.dist, l.logProb = model.NegativeBinomial(model.Exp(eta.expr), model.Exp(logPhi.expr)), func(y wide, args []wide) wide {
			phi, p := args[1].exp(), args[0].sub(args[1]).logistic()
			return y.add(phi).lgamma().sub(phi.lgamma()).sub(y.shift(1).lgamma()).add(y.mul(p.log())).add(phi.mul(p.complement().log()))
		}
	}
	return l
}
