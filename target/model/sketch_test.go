package model_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// A sketch is a random model in the making. Its rows repeat a few distinct ones,
// so that many of them cost the exact evaluation nothing.
type sketch struct {
	*rng.Rand
	m     *model.Model
	rows  int
	x     []float64 // where to evaluate it
	story []string  // what was chosen
}

const distinctRows, sketchGroups = 6, 2

// A formula is an expression with its exact value in each row, and a bound on
// the rounding error of evaluating it as written, at the sketch's point.
type formula struct {
	expr     expr
	at       func(x []wide, row int) wide
	error    [distinctRows]float64
	unitless bool
}

func pick[T any](s *sketch, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *sketch) tell(args ...any) { s.story = append(s.story, fmt.Sprint(args...)) }

func (s *sketch) point() []wide {
	x := make([]wide, len(s.x))
	for i, v := range s.x {
		x[i] = widen(v)
	}
	return x
}

func (s *sketch) value(f formula, row int) float64 { return f.at(s.point(), row).float() }

func repeatRows[T any](s *sketch, f func(row int) T) []T {
	var distinct []T
	for row := range distinctRows {
		distinct = append(distinct, f(row))
	}
	return slices.Repeat(distinct, s.rows/distinctRows)
}

func (s *sketch) number(v float64) formula {
	return formula{expr: model.Const(v), at: func([]wide, int) wide { return widen(v) }}
}

func (s *sketch) data(f func(row int) float64) formula {
	values := repeatRows(s, f)
	return formula{expr: model.Const(values), at: func(_ []wide, row int) wide { return widen(values[row]) }}
}

func (s *sketch) noisy(level, unit float64) formula {
	return s.data(func(int) float64 { return level + unit*s.NormFloat64() })
}

func (s *sketch) param(v float64) formula {
	i := len(s.x)
	s.x = append(s.x, v)
	return formula{expr: s.m.Param(fmt.Sprint("x", i), model.Flat()), at: func(x []wide, _ int) wide { return x[i] }}
}

// effects have the given level, which each group's multiplies by one more step.
func (s *sketch) effects(level, step, unit float64) formula {
	first := len(s.x)
	for g := range sketchGroups {
		s.x = append(s.x, level*(1+step*float64(g))+unit*s.NormFloat64())
	}
	group := repeatRows(s, func(int) int { return s.IntN(sketchGroups) })
	return formula{
		expr: s.m.Vector(fmt.Sprint("x", first), sketchGroups, model.Flat()).Gather(group),
		at:   func(x []wide, row int) wide { return x[first+group[row]] },
	}
}

func (s *sketch) sum(a, b formula) formula {
	f := formula{expr: model.Add(a.expr, b.expr), at: func(x []wide, row int) wide { return a.at(x, row).add(b.at(x, row)) }}
	for row := range f.error {
		size := math.Abs(s.value(f, row))
		f.error[row] = a.error[row] + b.error[row]
		// The difference of two floats that are within a factor of 2 is exact.
		if f.error[row] > 0 || size > min(math.Abs(s.value(a, row)), math.Abs(s.value(b, row))) {
			f.error[row] += 0x1p-53 * size
		}
	}
	return f
}

func (s *sketch) product(a, b formula) formula {
	f := formula{expr: model.Mul(a.expr, b.expr), at: func(x []wide, row int) wide { return a.at(x, row).mul(b.at(x, row)) }}
	for row := range f.error {
		u, v := math.Abs(s.value(a, row)), math.Abs(s.value(b, row))
		f.error[row] = u*b.error[row] + v*a.error[row] + 0x1p-53*u*v
	}
	return f
}

func (s *sketch) offset() float64 { return pick(s, 0, 0, 30, 1e4, -1e7, 1.7e9, 1.7e12, -3e13) }

// term returns a part of a linear predictor that varies by about unit. If apart is
// set, its rows may lie far apart.
func (s *sketch) term(unit float64, apart bool) formula {
	offset, scale, kind := s.offset(), pick(s, 1, 1, 1e-20, 1e20), s.IntN(9)
	s.tell("term ", kind, " at ", offset)
	slope := func() formula { return s.param(unit / scale * s.NormFloat64()) }
	switch kind {
	case 0:
		return s.param(unit * (offset + s.NormFloat64()))
	case 1:
		return s.number(unit * offset)
	case 2:
		return s.noisy(unit*offset, unit)
	case 3:
		step := 0.0
		if apart {
			step = pick(s, 0.0, 1)
		}
		return s.effects(unit*offset, step, unit)
	case 4:
		return s.product(slope(), s.sum(s.noisy(scale*offset, scale), s.param(-scale*offset)))
	case 5:
		return s.product(s.sum(slope(), s.effects(0, 0, unit/scale)), s.noisy(0, scale))
	case 6:
		return s.sum(s.noisy(unit*offset, unit), s.effects(-unit*offset, 0, unit))
	case 7:
		return s.product(slope(), s.sum(s.effects(scale*offset, 0, scale), s.param(-scale*offset)))
	}
	return s.product(slope(), s.noisy(scale*offset, scale))
}

func (s *sketch) predictor(unit float64, apart bool) formula {
	f := s.term(unit, apart)
	for range s.IntN(4) {
		if next := s.term(unit, apart); s.IntN(2) == 0 {
			f = s.sum(f, next)
		} else {
			f = s.sum(next, f)
		}
	}
	return f
}

// near returns a scalar or a predictor within a few units of level, as the argument
// of a link or a logarithm, which has a rounding error of its own size.
func (s *sketch) near(level, unit float64, varies bool) (f formula) {
	if varies && s.IntN(3) > 0 {
		f = s.predictor(unit, false)
		f = s.sum(f, s.param(level-s.value(f, 0)))
	} else {
		f = s.param(level + unit*s.NormFloat64())
	}
	for row := range f.error {
		f.error[row] += 0x1p-52 * (1 + math.Abs(s.value(f, row)))
	}
	f.unitless = true
	return f
}
