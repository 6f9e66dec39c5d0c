package model_test

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model"
)

// A likelihood is a distribution of some formulas, with its textbook log density.
type likelihood struct {
	dist    model.Dist
	args    []formula
	y       func(row int) float64
	logProb func(y wide, args []wide) wide
	factor  bool // whether it is in the model already, with no dist
}

func (s *sketch) likelihood() likelihood {
	return pick(s, s.location, s.location, s.location, s.waiting, s.outcomes, s.outcomes, s.shapes, s.counts)()
}

func (s *sketch) unit() float64 { return pick(s, 1, 1, 1e-30, 1e-9, 1e20, 1e30) }

// inUnits allows for the rounding of a residual, which is of its own size.
func inUnits(f formula, unit float64) formula {
	for row := range f.error {
		f.error[row] += 1e-14 * unit
	}
	return f
}

func (s *sketch) location() likelihood {
	unit, kind := s.unit(), pick(s, "Normal", "Normal", "Normal", "StudentT", "Laplace")
	mu, logSigma, weight := inUnits(s.predictor(unit, true), unit), s.near(math.Log(unit), 0.1, false), s.number(1)
	sigma := model.Exp(logSigma.expr)
	if s.IntN(3) == 0 {
		weight = s.data(func(int) float64 { return 0.5 + s.Float64() })
		sigma = model.Mul(sigma, weight.expr)
	}
	s.tell(kind, " in units of ", unit, " with ", sigma)
	l := likelihood{args: []formula{mu, logSigma, weight}, y: func(row int) float64 { return s.value(mu, row) + unit*(1+s.Float64())*pick(s, -1.0, 1) }}
	standard := func(z wide, _ []wide) wide { return z.mul(z).scale(-0.5).sub(logSqrt2Pi) }
	l.dist = model.Normal(mu.expr, sigma)
	switch kind {
	case "Laplace":
		l.dist, standard = model.Laplace(mu.expr, sigma), func(z wide, _ []wide) wide { return z.abs().scale(-1).shift(-math.Ln2) }
	case "StudentT":
		logNu := s.near(pick(s, 1.0, 4, 27), 0.1, false)
		l.dist, l.args = model.StudentT(model.Exp(logNu.expr), mu.expr, sigma), append(l.args, logNu)
		standard = func(z wide, args []wide) wide {
			nu := args[3].exp()
			half := nu.shift(1).scale(0.5)
			return half.lgamma().sub(nu.scale(0.5).lgamma()).sub(nu.scale(math.Pi).log().scale(0.5)).sub(half.mul(z.mul(z).div(nu).shift(1).log()))
		}
	}
	l.logProb = func(y wide, args []wide) wide {
		sigma := args[1].exp().mul(args[2])
		return standard(y.sub(args[0]).div(sigma), args).sub(sigma.log())
	}
	return l
}

// waiting is an exponential time since a start, with no Dist: it is a Factor.
func (s *sketch) waiting() likelihood {
	unit := s.unit()
	start, logRate := inUnits(s.predictor(unit, true), unit), s.near(-math.Log(unit), 0.1, false)
	end := s.data(func(row int) float64 { return s.value(start, row) + unit*(1+s.Float64()) })
	s.tell("waiting in units of ", unit)
	s.m.Factor("y", model.Sub(logRate.expr, model.Mul(model.Exp(logRate.expr), model.Sub(end.expr, start.expr))))
	return likelihood{
		factor: true, args: []formula{start, logRate}, y: func(row int) float64 { return s.value(end, row) },
		logProb: func(y wide, args []wide) wide { return args[1].sub(args[1].exp().mul(y.sub(args[0]))) },
	}
}
