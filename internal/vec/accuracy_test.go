package vec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(x float64) *big.Float { return new(big.Float).SetPrec(192).SetFloat64(x) }

// exactExp sums the series for x/2^16 and squares the sum 16 times.
func exactExp(x float64) *big.Float {
	r := exact(x)
	r.SetMantExp(r, -16)
	sum := exact(1)
	for k := 14.0; k >= 1; k-- {
		sum.Mul(sum, r).Quo(sum, big.NewFloat(k)).Add(sum, big.NewFloat(1))
	}
	for range 16 {
		sum.Mul(sum, sum)
	}
	return sum
}

// exactLog doubles the digits of a guess with one step of Newton's method.
func exactLog(x *big.Float, guess float64) *big.Float {
	y := exactExp(-guess)
	return y.Mul(y, x).Sub(y, exact(1)).Add(y, exact(guess))
}

func exactLog1p(x *big.Float) *big.Float {
	rounded, _ := x.Float64()
	if math.Abs(rounded) < 0x1p-70 {
		return x
	}
	return exactLog(exact(0).Add(x, exact(1)), math.Log1p(rounded))
}

func exactLogistic(x float64) *big.Float {
	y := exactExp(-x)
	return y.Quo(exact(1), y.Add(y, exact(1)))
}

// ulps returns the error of got in units of the spacing of floats at want.
func ulps(got float64, want *big.Float) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	miss := exact(got)
	miss.Sub(miss, want).SetMantExp(miss, -max(want.MantExp(nil)-53, -1074))
	units, _ := miss.Float64()
	return math.Abs(units)
}

func between(lo, hi float64) filler {
	return func(r *rand.Rand) float64 { return lo + (hi-lo)*r.Float64() }
}

// binades draws centre + sign*m*2^k, with m from 1 to 2 and k from lo to hi.
func binades(centre, sign float64, lo, hi int) filler {
	return func(r *rand.Rand) float64 { return centre + sign*math.Ldexp(1+r.Float64(), lo+r.IntN(hi-lo+1)) }
}

// samplesPerRange keeps the test quick; raise it after a change to a series.
const samplesPerRange = 1000

func TestErrorBounds(t *testing.T) {
	expRanges := []filler{between(-1, 1), between(-40, 40), between(-745, 709), between(-746, -707),
		between(709, 709.78), binades(0, 1, -60, 0), binades(0, -1, -60, 0)}
	negated := func(f func(float64) *big.Float) func(float64) *big.Float {
		return func(x float64) *big.Float { y := f(x); return y.Neg(y) }
	}
	for _, c := range []struct {
		name   string
		call   func(dst, x []float64)
		exact  func(x float64) *big.Float
		bound  float64
		ranges []filler
	}{
		{"Exp", Exp, exactExp, 2, expRanges},
		{"Logistic", Logistic, exactLogistic, 3, expRanges},
		{"Log", Log, func(x float64) *big.Float { return exactLog(exact(x), log(x)) }, 2,
			[]filler{between(0.5, 2), between(0.69, 0.72), between(1.39, 1.44), binades(0, 1, -1022, 1023),
				binades(0, 1, -1074, -1023), binades(1, 1, -52, -1), binades(1, -1, -52, -2)}},
		{"Log1p", Log1p, func(x float64) *big.Float { return exactLog1p(exact(x)) }, 2,
			[]filler{between(-0.9, 2), between(-0.31, -0.28), between(0.39, 0.44), binades(0, 1, -1074, 1023),
				binades(0, 1, -60, 60), binades(0, -1, -60, -2), binades(-1, 1, -52, -2)}},
		{"BernoulliLogit", func(dst, x []float64) { BernoulliLogit(dst, x, make([]float64, len(x))) },
			negated(exactLogistic), 3, expRanges[:4]},
		{"LogAddExp", func(dst, x []float64) { LogAddExp(dst, make([]float64, len(x)), x, make([]float64, len(x))) },
			func(x float64) *big.Float { return exactLog1p(exactExp(x)) }, 3, expRanges[:4]},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newRand(5)
			var x []float64
			for _, fill := range c.ranges {
				x = append(x, draw(samplesPerRange, fill, r)...)
			}
			want := make([]*big.Float, len(x))
			for i, v := range x {
				want[i] = c.exact(v)
			}
			onEveryPath(t, func(t *testing.T) {
				got := make([]float64, len(x))
				c.call(got, x)
				worst, at := 0.0, 0.0
				for i := range x {
					if miss := ulps(got[i], want[i]); miss > worst {
						worst, at = miss, x[i]
					}
				}
				t.Logf("the largest error is %.2f ulp, at %v", worst, at)
				if worst > c.bound {
					t.Errorf("the bound is %v ulp", c.bound)
				}
			})
		})
	}
}
