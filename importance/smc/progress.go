package smc

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/progress"
)

// A meter shows the task under way to [Config.Progress]. Its methods accept nil, for none.
// How many stages and moves are to come is not known, so the time left is the task's.
type meter struct {
	display progress.Display
	bar     *progress.Bar
	done    atomic.Int64
}

func newMeter(w io.Writer) *meter {
	if w == nil {
		return nil
	}
	bar := progress.NewBar(pkg)
	return &meter{display: progress.Show(w, []*progress.Bar{bar}), bar: bar}
}

// begin starts a task of so many steps.
func (m *meter) begin(task string, beta float64, steps int) {
	if m != nil {
		m.done.Store(0)
		m.bar.Set(0, progress.Uncounted)
		m.bar.Enter(fmt.Sprintf("β = %.3g, %s", beta, task), int64(steps))
	}
}

// step may be called by several workers at once.
func (m *meter) step() {
	if m != nil {
		m.bar.Set(m.done.Add(1), progress.Uncounted)
	}
}

func (m *meter) endStage(stages []Stage) {
	if m != nil {
		last := stages[len(stages)-1]
		m.display.Note(fmt.Sprintf("smc: stage %d has reached β = %.3g of 1; moves a particle: %d", len(stages), last.Beta, last.Moves))
	}
}

func (m *meter) close() {
	if m != nil {
		m.bar.Idle("ended", m.done.Load())
		m.display.Close()
	}
}
