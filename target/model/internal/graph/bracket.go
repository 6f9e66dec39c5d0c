package graph

import "math"

// A bracket holds the least x at which a log probability reaches a goal: lo < x <= hi.
// Gonum's root finder calls the function itself, so it cannot work on many rows in step.
type bracket struct {
	lo, hi      float64
	short, over float64 // by how much the goal is missed at each end
	lastMoved   int     // -1 for lo, and 1 for hi
}

func newBracket(lo, hi, goal float64) bracket {
	if math.IsNaN(goal) || !(lo < hi) {
		hi = math.NaN()
	}
	return bracket{lo: lo, hi: hi, short: math.Inf(1), over: math.Inf(1)}
}

const (
	// nearGoal is the miss, in log units, within which the function is near enough a line.
	nearGoal = 3
	// bisectEvery is the period of the bisections that bound the cost when it is not.
	bisectEvery = 5
	// atGoal is the relative miss that is only rounding error.
	atGoal = 1e-14
)

// next returns the point to try, or NaN if hi is the answer.
func (b *bracket) next(step int, whole bool) float64 {
	if !(b.lo < b.hi) {
		return math.NaN()
	}
	if !whole && max(b.short, b.over) < nearGoal && step%bisectEvery > 0 {
		if x := b.lo + (b.hi-b.lo)*b.short/(b.short+b.over); b.lo < x && x < b.hi {
			return x
		}
	}
	x := splitPoint(b.lo, b.hi)
	if whole {
		x = max(math.Floor(x), b.lo+1)
	}
	if b.lo < x && x < b.hi {
		return x
	}
	return math.NaN()
}

// narrow takes the value v at x. If one end moves twice, the other's miss is halved,
// as in the Illinois method (Dowell and Jarratt, 1971).
func (b *bracket) narrow(x, v, goal float64) {
	switch {
	case math.Abs(v-goal) <= atGoal*(1-goal):
		b.lo, b.hi = x, x
	case v < goal:
		if b.lastMoved < 0 {
			b.over /= 2
		}
		b.lo, b.short, b.lastMoved = x, goal-v, -1
	case v > goal:
		if b.lastMoved > 0 {
			b.short /= 2
		}
		b.hi, b.over, b.lastMoved = x, v-goal, 1
	default:
		b.hi = math.NaN()
	}
}

// splitPoint finds the sign, then the magnitude, then the digits. It moves towards 0
// and infinity by steps, as a formula may overflow far beyond its distribution.
func splitPoint(lo, hi float64) float64 {
	const stride = 16
	switch {
	case lo < 0 && hi > 0:
		return 0
	case lo < 0 && hi <= 0:
		return -splitPoint(-hi, -lo)
	case math.IsInf(hi, 1):
		return max(1, stride*lo)
	case lo == 0:
		return hi / stride
	case hi > 2*lo:
		return math.Sqrt(lo) * math.Sqrt(hi)
	}
	return lo + (hi-lo)/2
}
