package variate

import (
	"math/bits"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Congruential is the generator x ← (a x + b) mod m (Lehmer, 1951). It is for
// teaching and for reproducing old results: its period is at most m, and its
// consecutive values lie on a lattice. For real work use [rng.New]. It is not
// safe for use by several goroutines at once. The zero value gives only zeros.
type Congruential struct {
	a, b, m, x uint64
}

// NewCongruential returns the generator with multiplier a, increment b and
// modulus m, started at seed. An m of 0 stands for 2⁶⁴. No product overflows.
func NewCongruential(a, b, m, seed uint64) (*Congruential, error) {
	if m != 0 && max(a, b, seed) >= m {
		return nil, errs.Invalidf("variate: a is %d, b is %d and the seed is %d; each must be below the modulus %d", a, b, seed, m)
	}
	g := &Congruential{a: a, b: b, m: m, x: seed}
	// A sequence that ever stops moving does so within log₂ m steps.
	ahead := *g
	for range 64 {
		ahead.Next()
	}
	if stuck := ahead.x; ahead.Next() == stuck {
		return nil, errs.Invalidf("variate: with a = %d, b = %d and the seed %d, the generator gets stuck at %d; choose others", a, b, seed, stuck)
	}
	return g, nil
}

// Next advances the generator and returns its state, from 0 to m-1.
func (g *Congruential) Next() uint64 {
	high, low := bits.Mul64(g.a, g.x)
	low, carry := bits.Add64(low, g.b, 0)
	g.x = low
	if g.m != 0 {
		g.x = bits.Rem64(high+carry, low, g.m)
	}
	return g.x
}

// Float64 returns the next state over m, rounded down so that it is in [0, 1).
func (g *Congruential) Float64() float64 {
	return float64(g.fraction()>>11) * 0x1p-53
}

// Uint64 joins the leading 16 bits of four values of [Congruential.Float64], so
// that [rng.Wrap] can drive any sampler with this generator. The word is near
// uniform only if m is far above 2¹⁶.
func (g *Congruential) Uint64() uint64 {
	var word uint64
	for range 4 {
		word = word<<16 | g.fraction()>>48
	}
	return word
}

// fraction returns the next state times 2⁶⁴/m.
func (g *Congruential) fraction() uint64 {
	x := g.Next()
	if g.m != 0 {
		x, _ = bits.Div64(x, 0, g.m)
	}
	return x
}
