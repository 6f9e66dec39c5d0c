package diagnostics

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// resize returns a slice of length n with any contents, in x's space if it fits.
func resize[T any](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n)
	}
	return x[:n]
}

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
	origin := x[0] * scale
	vec.Affine(dst, scale, x, -origin)
	shift := vec.Sum(dst) / float64(len(x))
	vec.Affine(dst, 1, dst, -shift)
	return origin + shift
}

// standardise returns (x - mean) / unit as a new slice, for a unit that keeps
// squares in range. It reports false if x is empty or not all finite.
func standardise(x []float64) (centred []float64, unit float64, ok bool) {
	lo, hi := bounds(x)
	if math.IsNaN(lo) || math.IsInf(lo, 0) || math.IsInf(hi, 0) {
		return nil, 0, false
	}
	centred, unit = make([]float64, len(x)), unitOf(lo, hi)
	centre(centred, x, 1/unit)
	return centred, unit, true
}
