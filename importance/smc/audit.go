package smc

import (
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An audit weighs the target's modes by importance sampling, and compares that with
// the particles. A narrow mode is rare until β is high. If the particles meet it
// only then, they never gain the weight that it gained before, and all runs agree on that.
type audit struct {
	modes    *tempered.Modes
	complete bool // modes has all that the particles found

	// short is a point of the mode that lacks the most weight, or nil if none does.
	// held is its share of the particles' weight, and due the share that it should have.
	short     []float64
	held, due float64
}

func (a *audit) weighed() bool { return a.modes != nil && a.modes.Len() > 1 }

// auditModes looks at the final particles, and at every mode that one met on the way.
func (s *sampler) auditModes(ctx context.Context) (a audit, err error) {
	if !s.workers[0].path.CanJump() || s.cfg.NoJumps && !s.plain { // it would stray from a constraint
		return a, nil
	}
	n := len(s.points)
	sample := slices.Clone(s.peaks)
	for i, point := range s.points {
		sample = append(sample, tempered.Draw{X: s.x(i), Point: point})
	}
	// A chain costs about as much as moving a thousand particles once.
	chains, r := 2+n/1000, rng.Stream(s.cfg.Seed, uint64(n))
	err = s.inParallel(ctx, "weighing modes", 1, 1, func(w *worker, _ int) error {
		a.modes, a.complete = w.path.Survey(ctx, sample, chains, r)
		if a.modes.Len() == 0 && s.narrow != nil { // no valley parts a spike from the slab beneath it
			a.modes = s.modes[0]
		}
		if a.modes.Len() > 0 {
			a.modes = a.modes.With(s.narrow...)
		}
		if a.weighed() {
			a.compare(s.weighByParticles(a.modes), s.weighByImportance(w.path, a.modes, r), n)
		}
		return nil
	})
	return a, err
}

// weights holds, for each mode, independent estimates of the target's integral over
// the region nearest to it, in units of the particles' evidence.
type weights [][]float64

func newWeights(modes, estimates int) weights {
	return slices.Collect(slices.Chunk(make([]float64, modes*estimates), estimates))
}

// weighByParticles gives one estimate for each run.
func (s *sampler) weighByParticles(modes *tempered.Modes) weights {
	all, logZ := newWeights(modes.Len(), len(s.logZ)), s.pooledLogZ()
	for i := range s.points {
		run := i / s.perRun
		all[modes.Nearest(s.x(i))][run] += math.Exp(s.logZ[run]-logZ) / float64(s.perRun)
	}
	return all
}

// weighByImportance gives one estimate for each draw from the modes' mixture.
func (s *sampler) weighByImportance(path *tempered.Path, modes *tempered.Modes, r *rng.Rand) weights {
	const drawsAMode = 500
	draws := max(drawsAMode*modes.Len(), len(s.points)/2) // so that its error is about the particles' own
	const mostLogWeight = 300                             // its square is finite
	all, logZ, x := newWeights(modes.Len(), draws), s.pooledLogZ(), make([]float64, s.dim)
	for i := range all[0] {
		modes.Draw(x, r)
		all[modes.Nearest(x)][i] = math.Exp(min(path.Eval(x).Target-modes.LogProb(x)-logZ, mostLogWeight))
	}
	return all
}

// compare looks only for a lack. Importance sampling errs low where a normal fits
// badly, so an excess proves nothing.
func (a *audit) compare(byParticles, byImportance weights, particles int) {
	const falseAlarm = 1e-3
	negligible := max(0.005, 10/float64(particles))
	worst, evidence := 0.0, 0.0
	for k := range byParticles {
		held, heldMargin := meanAndMargin(byParticles[k], falseAlarm)
		due, dueMargin := meanAndMargin(byImportance[k], falseAlarm)
		evidence += max(held, due)
		// A weight under half of its due is wrong, however wide the runs' error bar.
		if lack := due - dueMargin - held - min(heldMargin, held); lack > max(negligible, worst) {
			worst, a.short, a.held, a.due = lack, a.modes.Mean(k), held, due
		}
	}
	a.due /= evidence
}

func meanAndMargin(estimates []float64, falseAlarm float64) (mean, margin float64) {
	n := float64(len(estimates))
	mean, sd := stat.MeanStdDev(estimates, nil)
	return mean, distuv.StudentsT{Sigma: sd / math.Sqrt(n), Nu: n - 1}.Quantile(1 - falseAlarm)
}

func (p *population) pooledLogZ() float64 {
	return floats.LogSumExp(p.logZ) - math.Log(float64(len(p.logZ)))
}

// restartFrom sets the sampler back to β = 0, on a path that starts in the modes. It
// changes nothing, and returns false, if the method cannot follow that path, as pCN cannot.
func (s *sampler) restartFrom(modes *tempered.Modes) bool {
	workers := make([]*worker, len(s.workers))
	for i, old := range s.workers {
		path, err := old.path.From(modes)
		if err == nil {
			workers[i], err = newWorker(path)
		}
		if err != nil {
			return false
		}
	}
	s.workers, s.pass = workers, pass{}
	clear(s.logZ)
	return true
}
