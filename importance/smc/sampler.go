package smc

import (
	"context"
	"fmt"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// blockSize particles are one piece of work. It must not depend on Workers.
const blockSize = 64

// sampler is the state of one call of Run.
type sampler struct {
	population
	pass
	cfg   Config
	meter *meter

	rand    *rng.Rand  // for resampling and tuning
	streams []rng.Rand // one a particle
	workers []*worker  // the first also tunes

	plain                bool               // the method is the default, and so keeps to no constraint of its own
	modes                [2]*tempered.Modes // for the jumps of the even and the odd runs
	narrow               []*tempered.Modes  // where particles were stuck
	peaks                []tempered.Draw    // of the modes that each stage has shown
	hotNaNs              [][]float64        // a few of the points where the target was NaN
	kernelFindings       []diagnostics.Finding
	divergent, saturated []bool // each particle's last transition at β = 1
}

// pass is the progress from β = 0 to 1.
type pass struct {
	beta    float64
	stages  []Stage
	tuning  []byte
	nans    int64                 // at β = 1
	failure watch.Failure         // the latest that a block met
	unmixed []diagnostics.Finding // of the first such stage
}

// worker has a clone of the target to itself.
type worker struct {
	*tempered.Walker
	path  *tempered.Path
	jumps [2]chain.Kernel // for the even and the odd runs; nil for none
	stats chain.Stats
}

func newWorker(path *tempered.Path) (*worker, error) {
	walker, err := path.NewWalker(1)
	return &worker{Walker: walker, path: path}, err
}

func newSampler(ctx context.Context, t target.LogDensity, m chain.Method, cfg Config) (*sampler, error) {
	if ctx == nil {
		return nil, errs.Invalidf("smc: the context is nil; pass context.Background()")
	}
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	cfg, err := cfg.withDefaults(t.Dim(), len(target.Names(t)))
	if err != nil {
		return nil, err
	}
	n := cfg.Runs * cfg.Particles
	s := &sampler{cfg: cfg, rand: rng.New(cfg.Seed), plain: m == nil, divergent: make([]bool, n), saturated: make([]bool, n)}
	for range min(cfg.Workers, 1+n/blockSize) {
		path, err := tempered.NewPath(pkg, target.Clone(t), cfg.Reference, m, mh.Auto{})
		if err != nil {
			return nil, err
		}
		w, err := newWorker(path)
		if err != nil {
			return nil, err
		}
		s.workers = append(s.workers, w)
		if w.Tuning() == nil {
			break // no other worker could be given its tuning
		}
	}
	s.population, s.streams = newPopulation(cfg.Runs, cfg.Particles, t.Dim()), make([]rng.Rand, n)
	for i := range s.streams {
		s.streams[i] = *rng.Stream(cfg.Seed, uint64(i))
	}
	return s, nil
}

func (s *sampler) drawReference(ctx context.Context) error {
	return s.forEach(ctx, "drawing", func(w *worker, i int) error {
		s.points[i] = w.path.Draw(s.x(i), &s.streams[i])
		return nil
	})
}

// inParallel calls work for each i below n. Each block of them starts from the same
// saved kernel, so it cannot matter which blocks the worker had before.
func (s *sampler) inParallel(parent context.Context, task string, n, block int, work func(w *worker, i int) error) error {
	s.meter.begin(task, s.beta, n)
	blocks := (n + block - 1) / block
	_, err := parallel.For(parent, pkg, blocks, len(s.workers), func(ctx context.Context, worker, index int) (err error) {
		w, first := s.workers[worker], index*block
		defer w.path.Recover(&err)
		if ctx.Err() == nil {
			err = w.SetTuning(s.tuning)
		}
		for i := first; err == nil && ctx.Err() == nil && i < min(first+block, n); i++ {
			err = work(w, i)
			s.meter.step()
		}
		return err
	})
	if parent.Err() != nil {
		return s.stopped(parent)
	}
	return err
}

func (s *sampler) stopped(ctx context.Context) error {
	return fmt.Errorf("smc: stopped at β = %.3g: %w", s.beta, ctx.Err())
}
