package hmc

import (
	"cmp"
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
)

// fitMetric returns the metric of the given form for a sample, and the
// coordinates whose gradient was constant. If the target is nearly normal the
// directions are exact, and even slight ones are kept.
func fitMetric(form Metric, s adapt.Sample, previous []float64, nearlyNormal bool) (m metric, flat []int) {
	diagonal := adapt.FitDiagonal(s, previous, maxReach)
	dim := len(previous)
	var directions []adapt.Direction
	switch {
	case form == Diagonal, form != Dense && diagonal.Misfit < negligibleMisfit:
	case len(s.Draws) > dim+spareDraws && (form == Dense || dim <= maxDenseDim || s.Asymmetry() < normalAsymmetry):
		directions = adapt.FitDirections(s, diagonal.Scale, exactRidge)
		if form == LowRank || form == Auto && (!nearlyNormal || dim > maxDenseDim) {
			directions = outside(directions, 1, 1)
		}
	case len(s.Draws) >= leastToConfirm:
		directions = validatedDirections(s, diagonal.Scale)
	}
	return fittedMetric(diagonal.Scale, directions), diagonal.Flat
}

// validatedDirections is for too few draws, when many directions fit mere noise.
// It finds them in the earlier draws and measures them in the later ones.
func validatedDirections(s adapt.Sample, scale []float64) []adapt.Direction {
	earlier, later := s.Split(part(len(s.Draws), findingShare))
	directions := adapt.FitDirections(earlier.Thin(mostToFind), scale, noisyRidge)
	if len(directions) == 0 {
		return nil
	}
	adapt.Remeasure(directions, later, scale)
	// If most are confirmed, there are more like them than the draws can show, and
	// correcting some would cost time and gain nothing. So a direction must stand
	// out from the median of its half.
	slices.SortFunc(directions, func(a, b adapt.Direction) int { return cmp.Compare(a.Variance, b.Variance) })
	narrow, wide := directions[len(directions)/4].Variance, directions[len(directions)*3/4].Variance
	return outside(directions, min(narrow, 1), max(wide, 1))
}

// outside keeps the directions whose variance is well outside a range.
func outside(directions []adapt.Direction, narrow, wide float64) []adapt.Direction {
	return slices.DeleteFunc(directions, func(d adapt.Direction) bool {
		return d.Variance > narrow/leastCorrection && d.Variance < wide*leastCorrection
	})
}
