package variate

import "math"

// midpoint returns the float64 with as many others between it and a as between
// it and b, for a < b, or a itself if they are neighbours. Bisection by it ends
// within 64 steps, whatever the scale.
func midpoint(a, b float64) float64 {
	i, j := rank(a), rank(b)
	middle := i + int64(uint64(j-i)/2)
	if middle < 0 {
		return -math.Float64frombits(uint64(-middle))
	}
	return math.Float64frombits(uint64(middle))
}

// rank numbers the float64 values in order, with both zeros at 0.
func rank(x float64) int64 {
	magnitude := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -magnitude
	}
	return magnitude
}
