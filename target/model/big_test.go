package model_test

import (
	"math"
	"math/big"
)

// A wide is a number with enough digits that the textbook formulas, and their
// finite differences, lose none that matter.
type wide struct{ f *big.Float }

const wideBits = 512

func newFloat() *big.Float { return new(big.Float).SetPrec(wideBits) }

func widen(x float64) wide { return wide{newFloat().SetFloat64(x)} }

func (a wide) float() float64 {
	x, _ := a.f.Float64()
	return x
}

func (a wide) add(b wide) wide      { return wide{newFloat().Add(a.f, b.f)} }
func (a wide) sub(b wide) wide      { return wide{newFloat().Sub(a.f, b.f)} }
func (a wide) mul(b wide) wide      { return wide{newFloat().Mul(a.f, b.f)} }
func (a wide) div(b wide) wide      { return wide{newFloat().Quo(a.f, b.f)} }
func (a wide) shift(c float64) wide { return a.add(widen(c)) }
func (a wide) scale(c float64) wide { return a.mul(widen(c)) }
func (a wide) abs() wide            { return wide{newFloat().Abs(a.f)} }
func (a wide) sqrt() wide           { return wide{newFloat().Sqrt(a.f)} }
func (a wide) complement() wide     { return widen(1).sub(a) }
func (a wide) logistic() wide       { return widen(1).div(a.scale(-1).exp().shift(1)) }

// series adds up terms, each made from the last, until they are negligible.
func series(term wide, next func(last wide, k float64) wide) wide {
	sum := term
	for k := 1.0; term.f.Sign() != 0 && term.f.MantExp(nil) > sum.f.MantExp(nil)-wideBits; k++ {
		term = next(term, k)
		sum = sum.add(term)
	}
	return sum
}

func (a wide) exp() wide {
	halvings := max(0, a.f.MantExp(nil)+24)
	x := a.scale(math.Ldexp(1, -halvings))
	e := series(widen(1), func(last wide, k float64) wide { return last.mul(x).div(widen(k)) })
	for range halvings {
		e = e.mul(e)
	}
	return e
}

// log corrects a float64's logarithm by the series of atanh.
func (a wide) log() wide {
	mantissa := newFloat()
	exponent := a.f.MantExp(mantissa)
	guess := widen(math.Log(wide{mantissa}.float()) + float64(exponent)*math.Ln2)
	e := guess.exp()
	t := a.sub(e).div(a.add(e))
	return guess.add(series(t, func(last wide, k float64) wide { return last.mul(t).mul(t).scale(2*k - 1).div(widen(2*k + 1)) }).scale(2))
}

// Euler's series for π.
var sqrt2Pi = series(widen(4), func(last wide, k float64) wide { return last.scale(k).div(widen(2*k + 1)) }).sqrt()

var logSqrt2Pi = sqrt2Pi.log()

// lgamma steps up to where Stirling's series is right to 1e-25.
func (a wide) lgamma() wide {
	product := widen(1)
	for range 40 {
		product, a = product.mul(a), a.shift(1)
	}
	sum, power := a.shift(-0.5).mul(a.log()).sub(a).add(logSqrt2Pi).sub(product.log()), a
	for _, c := range [][2]float64{{1, 12}, {-1, 360}, {1, 1260}, {-1, 1680}, {1, 1188}, {-691, 360360}, {1, 156}} {
		sum, power = sum.add(widen(c[0]).div(power.scale(c[1]))), power.mul(a).mul(a)
	}
	return sum
}

func (a wide) phi() wide {
	square := a.mul(a)
	sum := series(a, func(last wide, k float64) wide { return last.mul(square).div(widen(2*k + 1)) })
	return sum.mul(square.scale(-0.5).exp()).div(sqrt2Pi).shift(0.5)
}
