package model_test

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model"
)

// A chance is a probability, as a function of all the arguments.
type chance struct {
	expr expr
	at   func(args []wide) wide
}

func (s *sketch) link(args *[]formula) chance {
	i, kind := len(*args), pick(s, "logistic", "logistic", "phi", "cloglog", "tanh", "written out", "difference", "phi difference")
	level := pick(s, 0.0, -1, 1, -1, 1)
	s.tell(kind, " at ", level)
	reach := map[string]float64{"phi": 9, "phi difference": 9, "cloglog": 3.5, "tanh": 20}[kind]
	if reach == 0 || kind == "cloglog" && level < 0 {
		reach = 45
	}
	eta := s.near(level*reach, 0.05, i == 0)
	*args = append(*args, eta)
	switch x := eta.expr; kind {
	case "phi":
		return chance{model.Phi(x), func(a []wide) wide { return a[i].phi() }}
	case "cloglog":
		return chance{model.Sub(1, model.Exp(model.Neg(model.Exp(x)))), func(a []wide) wide { return a[i].exp().scale(-1).exp().complement() }}
	case "tanh":
		return chance{model.Div(model.Add(1, model.Tanh(x)), 2), func(a []wide) wide { return a[i].scale(2).logistic() }}
	case "written out":
		return chance{model.Div(model.Exp(x), model.Add(1, model.Exp(x))), func(a []wide) wide { return a[i].logistic() }}
	case "difference":
		return chance{model.Sub(model.Logistic(model.Add(x, 1)), model.Logistic(x)), func(a []wide) wide { return a[i].shift(1).logistic().sub(a[i].logistic()) }}
	case "phi difference":
		return chance{model.Sub(model.Phi(model.Add(x, 1)), model.Phi(x)), func(a []wide) wide { return a[i].shift(1).phi().sub(a[i].phi()) }}
	default:
		return chance{model.Logistic(x), func(a []wide) wide { return a[i].logistic() }}
	}
}

func (s *sketch) outcomes() (l likelihood) {
	c := s.link(&l.args)
	for range s.IntN(3) {
		p, step := c, pick(s, "complement", "index", "halves", "where", "guess", "product")
		s.tell(step)
		switch n := p.expr.Len(); step {
		case "complement":
			c = chance{model.Sub(1, p.expr), func(a []wide) wide { return p.at(a).complement() }}
		case "index":
			c.expr = model.Concat(p.expr).Gather(repeatRows(s, func(row int) int { return row % n }))
		case "halves":
			if n > 1 {
				c.expr = model.Concat(p.expr.At(0), p.expr.Slice(1, n))
			}
		case "where":
			c.expr = model.Where(model.Less(l.args[0].expr, 1e9), p.expr, 0.5)
		case "guess":
			c = chance{model.Add(0.25, model.Mul(0.75, p.expr)), func(a []wide) wide { return p.at(a).scale(0.75).shift(0.25) }}
		case "product":
			i := len(l.args)
			l.args = append(l.args, s.near(pick(s, -40.0, 0, 40), 1, false))
			c = chance{model.Mul(p.expr, model.Logistic(l.args[i].expr)), func(a []wide) wide { return p.at(a).mul(a[i].logistic()) }}
		}
	}
	trials := pick(s, 1.0, 1, 20)
	l.dist, l.y = model.Binomial(trials, c.expr), func(int) float64 { return pick(s, 0, trials, math.Floor(trials/3)) }
	if trials == 1 {
		l.dist = model.Bernoulli(c.expr)
	}
	l.logProb = func(y wide, args []wide) wide { return binomialLogProb(y, widen(trials), c.at(args)) }
	return l
}

func binomialLogProb(y, n, p wide) wide {
	rest := n.sub(y)
	return y.mul(p.log()).add(rest.mul(p.complement().log())).add(n.shift(1).lgamma()).sub(y.shift(1).lgamma()).sub(rest.shift(1).lgamma())
}
