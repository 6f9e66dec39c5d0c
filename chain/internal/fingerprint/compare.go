package fingerprint

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// A tolerance tells how to compare two measures.
type tolerance struct {
	floor    float64 // the size below which values are compared absolutely
	harmless float64 // if not 0, the most by which the first value may differ, unless it is vast
	repeats  int     // the further measures that may show a difference to be chance
}

var (
	// A log density may be a sum of large terms that cancel, and slow to compute.
	ofLogDensity = tolerance{floor: 1e3, harmless: 1e-3, repeats: 8}
	// Any other value may be a discrete draw, which seldom differs from the last.
	ofValue = tolerance{floor: 1e-3, repeats: 500}
)

// check returns an error if what p measures is no longer what was saved.
func (p probe) check(saved []float64) error {
	const margin = 10 // times the noise that a few measures show, as a simulator's do
	now := p.measure()
	if len(now) != len(saved) {
		return errs.Newf(codec.ErrMismatch, "%s has changed", p.name)
	}
	i, noise := p.firstChange(saved, now, 0), 0.0
	for repeat := 0; i >= 0 && repeat < p.repeats; repeat++ {
		again := p.measure()
		if p.firstChange(now, again, 0) < 0 {
			continue
		}
		for k := range now {
			noise = max(noise, margin*distance(now[k], again[k]))
		}
		i = p.firstChange(saved, now, noise)
	}
	if i >= 0 {
		return errs.Newf(codec.ErrMismatch, "%s has changed: a value of %.12g is now %.12g", p.name, saved[i], now[i])
	}
	return nil
}

// firstChange returns the index of the first value that differs by more than noise and
// another CPU's rounding, or -1. A noisy estimate may be infinite by chance.
func (t tolerance) firstChange(saved, now []float64, noise float64) int {
	const rounding = 1e-9
	size := func(i int, from float64) float64 {
		return min(math.Abs(saved[i]-from), math.Abs(now[i]-from), math.MaxFloat64)
	}
	for i, v := range saved {
		d, allowed := distance(v, now[i]), rounding*(t.floor+size(i, 0))
		if t.harmless > 0 && !math.IsInf(saved[0], 0) && !math.IsNaN(saved[0]) { // a large constant must not hide a change of shape
			allowed = min(allowed, t.harmless+rounding*(size(i, saved[0])+size(0, 0)/1000))
		}
		if d > noise+allowed && (noise == 0 || !math.IsInf(d, 1)) {
			return i
		}
	}
	return -1
}

// distance is 0 from the NaN that stands for a panic. No chain has been to such a
// point, so the panic may be mended.
func distance(a, b float64) float64 {
	if d := math.Abs(a - b); !math.IsNaN(d) {
		return d
	}
	return 0
}
