package plot

import (
	"math"
	"strconv"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// wantsLogAxis reports whether the draws are positive, and so skewed that an even
// axis would squeeze the low ones, where a funnel has its neck, against zero.
func (s sample) wantsLogAxis() bool {
	const (
		leastRatio = 10 // of the ends of the central 95%; under a decade, logarithms change little
		leastSkew  = 2  // of their distances from the median; a half-normal has 2.4
	)
	if len(s) == 0 || s[0] <= 0 || s.whole() {
		return false
	}
	lo, median, hi := s.quantile(0.025), s.quantile(0.5), s.quantile(0.975)
	return hi > leastRatio*lo && hi-median > leastSkew*(median-lo)
}

// exponents replaces each value by its place on a log axis.
func exponents(values []float64) {
	for i, v := range values {
		values[i] = math.Log10(max(v, 0))
	}
}

// A logSpacing puts ticks at some factors times every so many powers of ten.
type logSpacing struct {
	decades int
	factors []int
}

var logSpacings = func() []logSpacing {
	finestFirst := []logSpacing{{1, []int{1, 2, 5}}, {1, []int{1, 3}}}
	for _, decades := range []int{1, 2, 3, 5, 10, 20, 50, 100, 200, 500} {
		finestFirst = append(finestFirst, logSpacing{decades, []int{1}})
	}
	return finestFirst
}()

// logTicks returns the finest round values that fit on a log axis.
func (a axis) logTicks(length vg.Length, room func(label string) vg.Length) (ticks gonumplot.ConstantTicks) {
	for _, spacing := range logSpacings {
		next := a.logTicksAt(spacing)
		if len(next) < 2 && len(ticks) >= 2 {
			return twoOf(ticks)
		}
		ticks = next
		crowded := len(ticks) > mostSteps
		for i := 1; i < len(ticks); i++ {
			crowded = crowded || max(room(ticks[i-1].Label), room(ticks[i].Label)) > length*vg.Length(ticks[i].Value-ticks[i-1].Value)
		}
		if !crowded {
			break
		}
	}
	return ticks
}

func (a axis) logTicksAt(s logSpacing) (ticks gonumplot.ConstantTicks) {
	for power := s.decades * int(math.Floor(a.lo/float64(s.decades))); float64(power) <= a.hi; power += s.decades {
		for _, factor := range s.factors {
			text := strconv.Itoa(factor) + "e" + strconv.Itoa(power)
			if -3 <= power && power <= 3 {
				text = strconv.FormatFloat(float64(factor)*math.Pow10(power), 'f', max(-power, 0), 64)
			}
			if u := a.unit(float64(power) + math.Log10(float64(factor))); 0 <= u && u <= 1 {
				ticks = append(ticks, gonumplot.Tick{Value: u, Label: text})
			}
		}
	}
	return ticks
}
