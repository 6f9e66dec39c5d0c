// Package watch is the one set of checks that every driver makes of a user's
// density. They find the faults that would otherwise give a wrong answer with
// healthy diagnostics. None of them draws from the driver's random stream.
//
// A driver does four things:
//
//	defer watch.Recover(&err, pkg, t, &x) // a panic's error names x
//	w := watch.New(pkg, t)
//	err = w.Probe(x)                      // at a first point with a finite density
//	w.Observe(x)                          // for each draw, unweighted
//	findings := append(watch.NaNs(count, watch.LatestFailure(t)), w.Inspect(x)...) // at the last draw
//
// t is the user's whole target, never a tempered or conditional one, and every x
// is on the scale that its LogProb takes. A weighted sample is resampled for
// ObserveAll; a few hundred draws will do.
package watch

import (
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
)

// Watch follows the draws of one target. It serves one goroutine, and its memory
// does not grow with the draws.
type Watch struct {
	pkg    string
	target target.LogDensity

	random bool
	rough  bool // the last inspection found a density that is not smooth
	draws  int
	first  []float64 // the first draw
	still  []int     // the coordinates that have kept their first value
	halves []half    // one for each coordinate with two bounds
}

// half counts the draws in the upper half of a coordinate's interval.
type half struct{ coordinate, upper int }

// New returns a watch on t, which is the caller's own clone. pkg starts the messages.
func New(pkg string, t target.LogDensity) *Watch {
	w := &Watch{pkg: pkg, target: WithoutOutputs(t), first: make([]float64, t.Dim()), still: make([]int, t.Dim())}
	for i := range w.still {
		w.still[i] = i
	}
	for i, c := range target.Coordinates(t) {
		if c.Scale == target.LogitScale && i < t.Dim() {
			w.halves = append(w.halves, half{coordinate: i})
		}
	}
	return w
}

// Observe takes note of a draw. It calls none of the user's code, and allocates nothing.
func (w *Watch) Observe(x []float64) {
	if len(w.still)+len(w.halves) > 0 {
		w.track(x)
	}
	w.draws++
}

// ObserveAll takes note of a whole sample, and evaluates some of it twice. A density may
// be random only in a region, and unlike a chain the sample does not come to rest there.
func (w *Watch) ObserveAll(draws [][]float64) {
	const repeated = 48 // which find a tenth of the mass 99 times in 100
	for i, x := range draws {
		w.Observe(x)
		if i < repeated && !w.random && target.HasDensity(w.target) {
			w.random = differ(try(w.target.LogProb, x), try(w.target.LogProb, x))
		}
	}
}

// First returns the first draw. Don't change it.
func (w *Watch) First() []float64 { return w.first }

func (w *Watch) track(x []float64) {
	if w.draws == 0 {
		copy(w.first, x)
	}
	w.still = slices.DeleteFunc(w.still, func(i int) bool { return x[i] != w.first[i] })
	for k := range w.halves {
		if x[w.halves[k].coordinate] > 0 {
			w.halves[k].upper++
		}
	}
}

// Inspect returns what is wrong with the density, given the draws so far and x, the
// last of them. The findings' Rows index the target's names. It evaluates the density
// a few times, and once or twice more for each coordinate with a bound other
// than 0. A panic at one of these points, which the run did not need, is passed over.
func (w *Watch) Inspect(x []float64) []diagnostics.Finding {
	if !target.HasDensity(w.target) {
		return nil
	}
	p := w.probeAt(x)
	found := w.roughness(p)
	w.rough = found != nil
	if !w.rough {
		found = w.cutPeaks(p)
	}
	return append(w.ownFindings(x), found...)
}

// ownFindings returns what the target itself finds amiss at x, as a model does of its solvers.
func (w *Watch) ownFindings(x []float64) (found []diagnostics.Finding) {
	if t, ok := w.target.(interface {
		Findings(x []float64) []diagnostics.Finding
	}); ok {
		try(func(x []float64) float64 {
			found = t.Findings(x)
			return 0
		}, x)
	}
	return found
}

// roughness returns the first of these faults, since each would fool the checks after it.
func (w *Watch) roughness(p *probe) []diagnostics.Finding {
	if w.random || p.isRandom() {
		return []diagnostics.Finding{randomDensity}
	}
	if found := w.lostResolution(p); found != nil {
		return found
	}
	if found := w.hugeConstant(p); found != nil {
		return found
	}
	return w.lostTails(p)
}

// Still returns, in order, the coordinates that have had one value in two or more draws.
func (w *Watch) Still() []int {
	if w.draws < 2 {
		return nil
	}
	return slices.Clone(w.still)
}
