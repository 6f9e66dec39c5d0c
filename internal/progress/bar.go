package progress

import (
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// Bar is the progress of one chain. The chain writes to it, and the display reads
// it at its own pace, so a slow terminal never holds a chain up.
type Bar struct {
	label           string
	done, divergent atomic.Int64

	mutex        sync.Mutex
	phase        string
	total        int64
	doneAtStart  int64
	since, until time.Time // of the phase; until is zero while it lasts

	_ [64]byte // keeps the next chain's counts off this cache line
}

// Uncounted stands for the divergences of work that does not count them.
const Uncounted = -1

// Set records the steps that are done, and the divergences among them, or [Uncounted].
func (b *Bar) Set(done int64, divergent int) {
	b.done.Store(done)
	if b.divergent.Load() != int64(divergent) {
		b.divergent.Store(int64(divergent))
	}
}

// Enter starts a phase, whose rate is measured from here. total is the number of
// steps in all phases.
func (b *Bar) Enter(phase string, total int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.phase, b.total, b.doneAtStart = phase, total, b.done.Load()
	b.since, b.until = time.Now(), time.Time{}
}

// Idle says why the chain is not stepping, and keeps its last rate on show.
func (b *Bar) Idle(reason string, total int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.phase, b.total = reason, total
	if b.until.IsZero() {
		b.until = time.Now()
	}
}

// reading is a Bar at one moment.
type reading struct {
	label, phase           string
	done, total, divergent int64
	rate                   float64 // steps a second; 0 if not known
	running                bool
}

func (b *Bar) read() reading {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	r := reading{label: b.label, phase: b.phase, done: b.done.Load(), total: b.total, divergent: b.divergent.Load(), running: b.until.IsZero()}
	until := b.until
	if r.running {
		until = time.Now()
	}
	if spent := until.Sub(b.since); spent > 0 && !b.since.IsZero() {
		r.rate = float64(r.done-b.doneAtStart) / spent.Seconds()
	}
	return r
}

func (r reading) head() string { return fmt.Sprintf("%s %-8s", r.label, r.phase) }

func (r reading) count() string {
	total := strconv.FormatInt(r.total, 10)
	return fmt.Sprintf("%*d/%s", len(total), r.done, total)
}

func (r reading) percent() string {
	return fmt.Sprintf("%3d%%", int(100*float64(r.done)/float64(max(r.total, 1))))
}

func (r reading) figures() string {
	rate, left := "-", "-"
	if r.rate > 0 {
		rate = abbreviated(r.rate)
	}
	if r.rate > 0 && r.running {
		const century = 100 * 365 * 24 * 3600 // a Duration overflows at about three
		left = (time.Duration(min(float64(r.total-r.done)/r.rate+0.5, century)) * time.Second).String()
	}
	figures := fmt.Sprintf("%5s steps/s %6s left", rate, left)
	if r.divergent < 0 {
		return figures
	}
	return fmt.Sprintf("%s  %d divergent", figures, r.divergent)
}

func abbreviated(v float64) string {
	switch {
	case v >= 999_500:
		return fmt.Sprintf("%.3gM", v/1e6)
	case v >= 999.5:
		return fmt.Sprintf("%.3gk", v/1e3)
	}
	return fmt.Sprintf("%.3g", v)
}
