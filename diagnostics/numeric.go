package diagnostics

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// resize returns a slice of length n with any contents, in x's space if it fits.
func resize[T any](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n)
	}
	return x[:n]
}

func dot(x, y []float64) float64 { return floats.Dot(x, y) }

// bounds returns the least and greatest of x, or two NaNs if x holds one.
func bounds(x []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v >= lo && v <= hi {
			continue
		}
		lo, hi = min(lo, v), max(hi, v)
	}
	return lo, hi
}

// unitOf returns a power of two, with a finite inverse, near the largest
// magnitude in [lo, hi]. Dividing by it rounds nothing.
func unitOf(lo, hi float64) float64 {
	_, exponent := math.Frexp(max(-lo, hi))
	return math.Ldexp(1, min(max(exponent, -1022), 1022))
}

// centre writes scale·x less its mean to dst, which may be x, and returns that
// mean. Summing distances from x[0] keeps the digits of draws far from zero, and
// makes a constant exactly zero.
func centre(dst, x []float64, scale float64) (mean float64) {
	dst = dst[:len(x)]
	origin := x[0] * scale
	for i, v := range x {
		dst[i] = v*scale - origin
	}
	shift := floats.Sum(dst) / float64(len(x))
	floats.AddConst(-shift, dst)
	return origin + shift
}
