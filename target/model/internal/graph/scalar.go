package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Each step of a recursion waits for the one before, so the latency of these
// functions sets its speed. Tables bring that to half of package math's.

const tableSize = 64

var log1pTable = func() (log1p [tableSize + 1][2]float64) {
	for i := range log1p {
		c := float64(i) / tableSize
		log1p[i] = [2]float64{math.Log1p(c), 1 / (1 + c)}
	}
	return log1p
}()

// rounder, when added, leaves the nearest integer in the low bits of the sum.
const rounder = 0x1.8p52

func exp(x float64) float64 { return vec.ScalarExp(x) }

// log1p is within 3 ulp of log(1+x).
func log1p(x float64) float64 {
	switch {
	case !(x >= 0 && x <= 1):
		return math.Log1p(x)
	case x < 1e-4:
		x2 := x * x
		return x - x2*(1.0/2-x*(1.0/3)+x2*(1.0/4))
	}
	k := x*tableSize + rounder
	entry := &log1pTable[uint8(math.Float64bits(k))]
	r := (x - (k-rounder)/tableSize) * entry[1]
	r2 := r * r
	tail := 1.0/2 - r*(1.0/3) + r2*(1.0/4-r*(1.0/5)) + r2*r2*(1.0/6-r*(1.0/7)+r2*(1.0/8))
	return entry[0] + (r - r2*tail)
}

// log is math.Log, whose amd64 version misreads subnormal numbers.
func log(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}
