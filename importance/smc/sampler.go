package smc

import (
	"context"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// blockSize particles are one piece of work. It must not depend on Workers.
const blockSize = 64

// sampler is the state of one call of Run.
type sampler struct {
	population
	cfg    Config
	beta   float64
	stages []Stage

	rand    *rng.Rand  // for resampling and tuning
	streams []rng.Rand // one a particle
	workers []*worker  // the first also tunes
	tuning  []byte
	notes   []string
}

// worker has a clone of the target to itself.
type worker struct {
	*tempered.Walker
	path  *tempered.Path
	jumps [2]chain.Kernel // for the even and the odd runs; nil for none
	stats chain.Stats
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
	s := &sampler{cfg: cfg, rand: rng.New(cfg.Seed)}
	for range min(cfg.Workers, 1+n/blockSize) {
		w := new(worker)
		if w.path, err = tempered.NewPath(pkg, target.Clone(t), cfg.Reference, m); err != nil {
			return nil, err
		}
		if w.Walker, err = w.path.NewWalker(1); err != nil {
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
	return s.forEach(ctx, func(w *worker, i int) error {
		s.points[i] = w.path.Draw(s.x(i), &s.streams[i])
		return nil
	})
}

// forEach calls work for every particle.
func (s *sampler) forEach(ctx context.Context, work func(w *worker, i int) error) error {
	return s.inParallel(ctx, len(s.points), blockSize, work)
}

// inParallel calls work for each i below n. Each block of them starts from the same
// saved kernel, so it cannot matter which blocks the worker had before.
func (s *sampler) inParallel(parent context.Context, n, block int, work func(w *worker, i int) error) error {
	blocks := (n + block - 1) / block
	_, err := parallel.For(parent, pkg, blocks, len(s.workers), func(ctx context.Context, worker, task int) (err error) {
		w, first := s.workers[worker], task*block
		if ctx.Err() == nil {
			err = w.SetTuning(s.tuning)
		}
		for i := first; err == nil && ctx.Err() == nil && i < min(first+block, n); i++ {
			err = work(w, i)
		}
		return err
	})
	if parent.Err() != nil {
		return s.stopped(parent)
	}
	return err
}

// kernelNotes returns the warnings of the workers' kernels, in an order that does not
// depend on which had them.
func (s *sampler) kernelNotes() []string {
	var parts chain.Parts
	for _, w := range s.workers {
		parts = append(parts, w.Parts...)
	}
	return slices.Sorted(slices.Values(parts.Notes()))
}

func (s *sampler) stopped(ctx context.Context) error {
	return fmt.Errorf("smc: stopped at β = %.3g: %w", s.beta, ctx.Err())
}
