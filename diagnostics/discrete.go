package diagnostics

import (
	"math"
	"slices"
	"strconv"
)

// looksDiscrete reports whether someone may have chosen these values: they are
// round, or on a grid. It sorts them.
func looksDiscrete(values []float64) bool {
	slices.Sort(values)
	return !slices.ContainsFunc(values, func(v float64) bool { return !isRound(v) }) || onGrid(values)
}

// isRound reports whether v is whole, or has three digits but for rounding.
func isRound(v float64) bool {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 2, 64), 64)
	return isWhole(v) || math.Abs(v-short) <= roundingError*math.Abs(v)
}

// onGrid reports whether every gap is a small multiple of the least. Two values
// are on some grid whatever they are, so they do not count.
func onGrid(sorted []float64) bool {
	const tolerance = 1e-4 // of a step, for values that a file has rounded
	step := math.Inf(1)
	for i, v := range sorted[1:] {
		step = min(step, v-sorted[i])
	}
	for i, v := range sorted[1:] {
		if steps := (v - sorted[i]) / step; steps > fewValues || math.Abs(steps-math.Round(steps)) > tolerance*steps {
			return false
		}
	}
	return len(sorted) > 2
}

// valuesOf returns the distinct values, and those that a chain leaves and comes
// back to. Both are nil if the values are more than a few.
func valuesOf(chains [][]float64) (values, revisited []float64) {
	for _, chain := range chains {
		var visits [fewValues]int
		for t, v := range chain {
			if t > 0 && v == chain[t-1] {
				continue
			}
			k := slices.Index(values, v)
			if k < 0 {
				k, values = len(values), append(values, v)
			}
			if k == fewValues {
				return nil, nil
			}
			visits[k]++
			if visits[k] == 2 && !slices.Contains(revisited, v) {
				revisited = append(revisited, v)
			}
		}
	}
	return values, revisited
}

func isWhole(v float64) bool { return v == math.Trunc(v) }
