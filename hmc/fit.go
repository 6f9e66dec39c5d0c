package hmc

import (
	"cmp"
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
)

const (
	// Up to this dimension a full matrix is cheap to fit, and warm-up has draws enough.
	maxDenseDim = 64
	// A diagonal that explains this well needs no directions.
	negligibleMisfit = 0.01
	// A metric that predicts fresh draws this well has a nearly normal target.
	normalMisfit = 0.15
	// A direction must change the variance by this factor to be worth its cost and noise.
	leastCorrection = 2
	// exactRidge only keeps the covariances invertible; noisyRidge also shrinks.
	exactRidge, noisyRidge = 1e-9, 0.2
	// maxReach limits a scale to this many standard deviations of the draws.
	maxReach = 100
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
	case determines(s, dim) && (form == Dense || dim <= maxDenseDim || s.Asymmetry() < 0.02):
		directions = adapt.FitDirections(s, diagonal.Scale, exactRidge)
		if form == LowRank || form == Auto && (!nearlyNormal || dim > maxDenseDim) {
			directions = outside(directions, 1, 1)
		}
	case len(s.Draws) >= 50:
		directions = validatedDirections(s, diagonal.Scale)
	}
	return fittedMetric(diagonal.Scale, directions), diagonal.Flat
}

// determines reports whether s has draws enough for a full matrix.
func determines(s adapt.Sample, dim int) bool { return len(s.Draws) > dim+5 }

// validatedDirections is for too few draws, when many directions fit mere noise.
// It finds them in the earlier draws and measures them in the later ones.
func validatedDirections(s adapt.Sample, scale []float64) []adapt.Direction {
	const mostDraws = 60 // the fit's cost grows as their cube
	earlier, later := s.Split(len(s.Draws) * 7 / 10)
	directions := adapt.FitDirections(earlier.Thin(mostDraws), scale, noisyRidge)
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

// misfit tells how badly the metric predicts draws from their gradients.
func (d *dynamics) misfit(s adapt.Sample) float64 {
	return s.Misfit(func(dst, grad []float64) {
		d.metric.force(d.scratch, grad)
		d.metric.velocity(dst, d.scratch)
	})
}
