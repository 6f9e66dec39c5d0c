package smc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/tempered"
)

const (
	maxMoves    = 5000
	mostUnmoved = 0.9 // share of the particles, above which a stage gets a finding
)

// tune fits the kernel and the jumps to the population at the new β. A step in
// warm-up need not keep the density invariant, so it moves only copies.
func (s *sampler) tune(ctx context.Context) (err error) {
	for _, w := range s.workers {
		w.SetBeta(s.beta)
	}
	tuner := s.workers[0]
	defer tuner.path.Recover(&err)
	if err := tuner.SetTuning(s.tuning); err != nil {
		return err
	}
	if len(s.stages) == 0 { // a kernel's first warm-up expects one unbroken chain
		if err := s.warmUp(ctx, tuner, false); err != nil {
			return err
		}
	}
	if err := s.warmUp(ctx, tuner, true); err != nil {
		return err
	}
	s.tuning = tuner.Tuning()
	return s.fitJumps(ctx)
}

// warmUp steps a copy of a random particle, or of another at each step.
func (s *sampler) warmUp(ctx context.Context, w *worker, hop bool) error {
	steps := max(w.DefaultWarmup(), 1) // even a fixed kernel may fit itself to its first position
	w.BeginWarmup(steps)
	s.meter.begin("tuning", s.beta, steps)
	for step := range steps {
		if ctx.Err() != nil {
			return s.stopped(ctx)
		}
		if hop || step == 0 {
			i := s.rand.IntN(len(s.points))
			w.Place(s.x(i), s.points[i])
		}
		if err := w.Step(&w.stats, w.Kernel(), s.rand); err != nil {
			return err
		}
		s.meter.step()
	}
	w.EndWarmup()
	return nil
}

// fitJumps gives the even runs the modes of the odd ones, and the reverse. A
// proposal fitted to the very particles that it moves would bias the evidence.
func (s *sampler) fitJumps(ctx context.Context) error {
	const mostDraws = 20_000
	if !s.jumps() {
		return nil
	}
	err := s.inParallel(ctx, "finding modes", len(s.modes), 1, func(w *worker, parity int) error {
		var sample []tempered.Draw
		for i := 0; i < len(s.points); i += 1 + len(s.points)/(2*mostDraws) {
			if s.parity(i) != parity {
				sample = append(sample, tempered.Draw{X: s.x(i), Point: s.points[i]})
			}
		}
		s.modes[parity] = w.FindModes(sample)
		return nil
	})
	if err != nil {
		return err
	}
	return s.setJumps()
}

// setJumps gives the workers the latest modes.
func (s *sampler) setJumps() (err error) {
	for parity, modes := range s.modes {
		s.peaks = append(s.peaks, modes.Peaks...)
		for _, w := range s.workers {
			if w.jumps[parity], err = w.Jump(modes); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sampler) jumps() bool { return !s.cfg.NoJumps && s.workers[0].path.CanJump() }

func (s *sampler) parity(particle int) int { return particle / s.perRun % 2 }

// move steps every particle, in batches that grow until they have mixed.
func (s *sampler) move(ctx context.Context) error {
	stage := Stage{Beta: s.beta}
	progress, stuck := mixing{decorrelation: make([]float64, s.dim+1)}, len(s.points)
	for done, decorrelated := false, false; !done; {
		steps := cmp.Or(s.cfg.Moves, (stage.Moves+1)/2, 1)
		if decorrelated && s.jumps() { // it is the batch's jump that frees a stuck particle
			steps = 1
		}
		if err := s.forEach(ctx, fmt.Sprintf("to move %d", stage.Moves+steps), func(w *worker, i int) error { return s.moveParticle(w, i, steps) }); err != nil {
			return err
		}
		stage.Moves += steps
		last := progress
		progress = s.measureMixing()
		done = s.cfg.Moves > 0 || stage.Moves >= maxMoves
		decorrelated = decorrelated || progress.decorrelatedSince(last)
		if !done && decorrelated {
			var err error
			if done, err = s.freeStuck(ctx, &stuck); err != nil {
				return err
			}
		}
	}
	s.stages = append(s.stages, stage)
	s.meter.endStage(s.stages)
	frozen := slices.Contains(progress.decorrelation[:s.dim], 0) && !s.workers[0].path.Discrete()
	if s.unmixed == nil && (frozen || progress.unmoved > mostUnmoved || s.cfg.Moves == 0 && stage.Moves >= maxMoves) {
		s.unmixed = []diagnostics.Finding{{
			Kind:    "unmixed",
			Problem: fmt.Sprintf("At β = %.3g the particles had not mixed after %d moves, so the estimates may be off by more than their errors.", s.beta, stage.Moves),
			Advice:  "Try another method, one that moves every coordinate, or raise Config.Moves.",
		}}
	}
	return nil
}

func (s *sampler) moveParticle(w *worker, i, steps int) error {
	w.Place(s.x(i), s.points[i])
	if jump := w.jumps[s.parity(i)]; jump != nil {
		if err := w.Step(&w.stats, jump, &s.streams[i]); err != nil {
			return err
		}
	}
	if err := w.Steps(&w.stats, w.Kernel(), steps, &s.streams[i]); err != nil {
		return err
	}
	switch {
	case w.Point.Uncovered():
		return errs.Invalidf("smc: the target has mass at %s, where the reference has none; give a Reference that covers the target", errs.Point(w.X()))
	case !w.Point.Shared():
		return errs.Invalidf("smc: the method moved a particle to %s, where the log density is -Inf or NaN; it must reject such a point", errs.Point(w.X()))
	}
	s.set(i, w.X(), w.Point)
	return nil
}
