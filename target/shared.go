package target

import (
	"sync"

	"github.com/ergodic-go/ergodic/rng"
)

// shared returns a, which has scratch space, made safe for several goroutines. A
// user who wraps it in a function or type of their own hides its Clone method, and
// the chains would otherwise overwrite each other's work. Clones take no lock.
func (a *adapter) shared() *adapter {
	var lock sync.Mutex
	s := *a
	s.unlocked = a
	locked := func(logProb func([]float64) float64) func([]float64) float64 {
		return func(x []float64) float64 {
			lock.Lock()
			defer lock.Unlock()
			return logProb(x)
		}
	}
	s.logProb = locked(a.logProb)
	if a.bare != nil {
		s.bare = locked(a.bare)
	}
	if a.logProbGrad != nil {
		s.logProbGrad = func(grad, x []float64) float64 {
			lock.Lock()
			defer lock.Unlock()
			return a.logProbGrad(grad, x)
		}
	}
	if a.natural != nil {
		s.natural = func(dst, x []float64) {
			lock.Lock()
			defer lock.Unlock()
			a.natural(dst, x)
		}
	}
	if a.outputs != nil {
		s.outputs = func(dst, x []float64) {
			lock.Lock()
			defer lock.Unlock()
			a.outputs(dst, x)
		}
	}
	if a.draw != nil {
		s.draw = func(dst []float64, r *rng.Rand) {
			lock.Lock()
			defer lock.Unlock()
			a.draw(dst, r)
		}
	}
	return &s
}
