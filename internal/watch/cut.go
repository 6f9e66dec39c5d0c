package watch

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
	"gonum.org/v1/gonum/floats"
)

const (
	// A logit of ±21 is within a billionth of the interval's width from an end. If that rounds
	// to the end, as at a large offset, the ends are sought further in, down to a thousandth.
	outerEdge, innerEdge = 21.0, 7.0
	// An end is part of a peak if the log density there is within peakDepth of a draw's,
	// which is about 3 standard deviations from the top.
	peakDepth = 4.5
	// The two ends are one point of a circle if their log densities agree to within seam,
	// which allows for a period that was rounded, as 2π is to 6.28.
	seam = 1.0
	// A piece with less than leastShare of the mass shifts no quantile that is reported.
	leastShare = 0.002
	// A piece is missed if it has under 1/shortBy of its draws, and was due leastDue or more.
	shortBy, leastDue = 10, 1
	// A valley that is deeper than barrier is what keeps a sampler from the other piece.
	barrier = 3.0
)

// cutPeaks finds the periodic parameters, such as angles, whose bounds cut a peak in
// two, of which the draws have one piece only.
func (w *Watch) cutPeaks(p *probe) []diagnostics.Finding {
	var columns []int
	for _, h := range w.halves {
		i, far, inFar := h.coordinate, 1.0, h.upper
		if p.x[i] > 0 {
			far, inFar = -1, w.draws-h.upper
		}
		if p.coordinates == nil || inFar*shortBy > w.draws {
			continue
		}
		edge, wraps := p.wrapsAround(i, far)
		if !wraps {
			continue
		}
		share, valley := p.farPiece(i, far, edge)
		due := share * float64(w.draws)
		if share > leastShare && valley > barrier && due >= leastDue && float64(inFar*shortBy) < due {
			columns = append(columns, p.coordinates[i].Column)
		}
	}
	if columns == nil {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: KindCutPeak, Rows: columns,
		Problem: fmt.Sprintf("The bounds of %s cut a peak in two: the density is high, and about the same, at both ends, and the draws keep to one.", Listed(p.names, columns)),
		Advice: "Treat the parameter as periodic: bound it by target.Periodic or, in a model, " +
			"move its interval so that the peak is inside, as from (0, 2π) to (-π, π).",
	}}
}

// logitSlope is the log Jacobian of the logit scale at u, up to a constant.
func logitSlope(u float64) float64 { return -math.Abs(u) - 2*math.Log1p(math.Exp(-math.Abs(u))) }

// wrapsAround reports whether the natural density is high at the far end of
// coordinate i's interval, and the same at the near one. The ends are at ±edge.
func (p *probe) wrapsAround(i int, far float64) (edge float64, wraps bool) {
	for edge = outerEdge; edge >= innerEdge; edge -= innerEdge / 2 {
		end := p.evalWith(i, far*edge)
		if math.IsInf(end, -1) {
			continue
		}
		if !(end-logitSlope(edge) > p.logProb-logitSlope(p.x[i])-peakDepth) {
			break
		}
		if other := p.evalWith(i, -far*edge); !math.IsInf(other, -1) {
			return edge, math.Abs(end-other) < seam
		}
	}
	return 0, false
}

// farPiece integrates the density along coordinate i. It returns the share of the mass in
// the far half, and how much the density falls, on the way there, below the lower peak.
func (p *probe) farPiece(i int, far, edge float64) (share, valley float64) {
	const points = 42 // to a half; they are at most half a unit apart, which resolves a peak at an end
	var near, other [points]float64
	for k := range points {
		u := edge * (float64(k) + 0.5) / points
		near[k], other[k] = p.evalWith(i, -far*u), p.evalWith(i, far*u)
	}
	nearTop, otherTop := floats.MaxIdx(near[:]), floats.MaxIdx(other[:])
	floor := min(floats.Min(near[:nearTop+1]), floats.Min(other[:otherTop+1]))
	return 1 / (1 + math.Exp(floats.LogSumExp(near[:])-floats.LogSumExp(other[:]))), min(near[nearTop], other[otherTop]) - floor
}
