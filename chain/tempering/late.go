package tempering

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/tempered"
)

// lookout watches for a mode that is higher than any that warm-up fitted. The jumps
// don't know of it, and swaps alone may visit it far more rarely than it deserves.
// A mode that is no higher is either wide, and so easily met, or light.
type lookout struct {
	peak     []float64 // the highest draw in the fitted modes; empty if there is no watch
	bar      float64   // the log density that is clearly above it
	fringe   float64   // the mixture's log density, below which a draw is in none of its modes
	searches int
	found    string // a point of such a mode, as text
}

// newLookout sets the bar as far above the highest draw as that is above the median.
func newLookout(sample []tempered.Draw, modes *tempered.Modes) (l lookout) {
	const leastRise, fringeDepth = 2, 10
	if modes.Len() == 0 {
		return l
	}
	l.fringe = median(sample, func(d tempered.Draw) float64 { return modes.LogProb(d.X) }) - fringeDepth - float64(modes.Dim())
	fitted := slices.DeleteFunc(sample, func(d tempered.Draw) bool { return modes.LogProb(d.X) < l.fringe })
	top := slices.MaxFunc(fitted, func(a, b tempered.Draw) int { return cmp.Compare(a.Point.Target, b.Point.Target) })
	rise := top.Point.Target - median(fitted, func(d tempered.Draw) float64 { return d.Point.Target })
	l.peak, l.bar = slices.Clone(top.X), top.Point.Target+max(leastRise, rise)
	return l
}

func median(sample []tempered.Draw, value func(tempered.Draw) float64) float64 {
	values := make([]float64, len(sample))
	for i, draw := range sample {
		values[i] = value(draw)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// lookForModes climbs from any rung that is above the bar, and from the top one if it is
// outside the fitted modes, provided that a valley parts it from their peak.
func (k *kernel) lookForModes() {
	const mostSearches = 50
	l := &k.lookout
	for _, rung := range k.rungs {
		if len(l.peak) == 0 || l.found != "" || l.searches >= mostSearches {
			return
		}
		x := rung.X()
		suspect := rung.Point.Target > l.bar || rung == k.top() && k.modes.LogProb(x) < l.fringe
		if !suspect || !k.path.Apart(x, l.peak) {
			continue
		}
		l.searches++
		if k.path.RisesAbove(l.bar, x, l.peak) {
			l.found = k.path.Describe(x)
		}
	}
}

func (l *lookout) findings() []diagnostics.Finding {
	if l.found == "" {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    "late-mode",
		Problem: fmt.Sprintf("A higher mode, near %s, was met too late for warm-up to fit it, so it may hold far more of the mass than of the draws.", l.found),
		Advice:  "Raise Config.Warmup, or give a Reference that is a mixture with a part in every mode.",
	}}
}

func (l *lookout) fields(c *codec.Codec, dim, modes int) {
	c.VarFloats(&l.peak)
	c.Float(&l.bar, &l.fringe)
	c.Int(&l.searches)
	c.String(&l.found)
	c.Require(len(l.peak) == 0 || len(l.peak) == dim && modes > 0, "the highest draw has the wrong size")
}
