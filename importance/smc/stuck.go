package smc

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/internal/tempered"
)

// Averages hide the few particles in a narrow mode, where the steps are too long. They
// die out if they fall behind the temperature, so a stage goes on until they have moved.

const (
	// A particle is stuck if it has not moved, and a copy does not in so many more steps.
	patience = 10
	// That is about one particle in each run.
	fewStuck = 0.001
	// The audit weighs so many of the latest fits to stuck particles.
	mostNarrow = 8
)

// freeStuck reports whether the stuck particles are few, or hardly fewer than *count, which
// it updates. If not, it gives the jumps a normal where they are.
func (s *sampler) freeStuck(ctx context.Context, count *int) (done bool, err error) {
	stuck, before := make([]bool, len(s.points)), *count
	err = s.inParallel(ctx, "testing", len(stuck), blockSize, func(w *worker, i int) (err error) {
		stuck[i], err = s.isStuck(w, i)
		return err
	})
	var samples [2][]tempered.Draw // as in fitJumps, each for the other runs
	for i := range stuck {
		if other := 1 - s.parity(i); stuck[i] {
			samples[other] = append(samples[other], tempered.Draw{X: s.x(i), Point: s.points[i]})
		}
	}
	*count = len(samples[0]) + len(samples[1])
	if now := float64(*count); err != nil || now <= fewStuck*float64(len(stuck)) || leastGain*now > float64(before) {
		return true, err
	}
	if !s.jumps() {
		return false, nil
	}
	var narrow [2]*tempered.Modes
	err = s.inParallel(ctx, "finding modes", len(narrow), 1, func(w *worker, parity int) error {
		narrow[parity] = w.FindNarrow(s.modes[parity], samples[parity])
		return nil
	})
	if err != nil {
		return true, err
	}
	for parity, found := range narrow {
		s.modes[parity] = s.modes[parity].With(found)
		if found.Len() > 0 {
			s.narrow = append(s.narrow[max(len(s.narrow)-mostNarrow+1, 0):], found)
		}
	}
	return false, s.setJumps()
}

// isStuck moves only a copy: to step a particle until it moves would bias it.
func (s *sampler) isStuck(w *worker, i int) (bool, error) {
	if !slices.Equal(s.x(i), s.before.x(i)) {
		return false, nil
	}
	w.Place(s.x(i), s.points[i])
	for range patience {
		if err := w.Step(&w.stats, w.Kernel(), &s.streams[i]); err != nil || !slices.Equal(w.X(), s.x(i)) {
			return false, err
		}
	}
	return true, nil
}
