package smc

import (
	"cmp"
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/watch"
)

// blockTally is what one block of particles met. Blocks are merged in their order, so
// that the findings don't depend on which worker had which.
type blockTally struct {
	nans     int64     // at β = 1
	hotNaN   []float64 // the first point where the target was NaN, or nil
	failure  watch.Failure
	findings []diagnostics.Finding
}

// forEach calls work for every particle, and gathers the faults that it meets.
func (s *sampler) forEach(ctx context.Context, task string, work func(w *worker, i int) error) error {
	n := len(s.points)
	tallies := make([]blockTally, (n+blockSize-1)/blockSize)
	err := s.inParallel(ctx, task, n, blockSize, func(w *worker, i int) error {
		tally := &tallies[i/blockSize]
		if i%blockSize == 0 {
			w.path.TakeNaN()
			new(watch.Failure).Take(w.path.Target()) // it is another block's
		}
		w.stats.NaNs = 0
		err := work(w, i)
		if s.beta == 1 {
			tally.nans += int64(w.stats.NaNs)
			s.divergent[i], s.saturated[i] = w.stats.Divergent, w.stats.Saturated
		}
		if (i+1)%blockSize == 0 || i+1 == n {
			tally.hotNaN = slices.Clone(w.path.TakeNaN())
			tally.failure.Take(w.path.Target())
			if s.beta > 0 { // the next block's kernel starts from the saved one
				tally.findings = w.Findings()
			}
		}
		return cmp.Or(w.path.Err(), err)
	})
	s.merge(tallies)
	return err
}

func (s *sampler) merge(tallies []blockTally) {
	const mostAtOnce, mostInAll, mostNotes = 16, 128, 8
	limit := min(len(s.hotNaNs)+mostAtOnce, mostInAll)
	for _, tally := range tallies {
		s.nans += tally.nans
		s.failure.Update(tally.failure)
		if tally.hotNaN != nil && len(s.hotNaNs) < limit {
			s.hotNaNs = append(s.hotNaNs, tally.hotNaN)
		}
		// Each block may word the same fault with figures of its own.
		for _, f := range tally.findings {
			known := slices.ContainsFunc(s.kernelFindings, func(old diagnostics.Finding) bool { return old.Kind == f.Kind })
			if !known || f.Kind == watch.KindNote && len(s.kernelFindings) < mostNotes {
				s.kernelFindings = watch.Add(s.kernelFindings, f)
			}
		}
	}
}
