package parallel

import "time"

const (
	// Waking a goroutine on another core takes some microseconds, so each gets at least leastShare.
	leastShare = 50 * time.Microsecond
	// Reading the clock would slow a round that takes under brief, so only one in timeEvery is timed.
	brief, timeEvery = 5 * time.Microsecond, 16
)

// A Pace learns how long tasks take, and so how many workers a round of them
// repays. It suits only work whose result does not depend on that number.
type Pace struct {
	task    time.Duration
	known   bool
	untimed int // rounds until the next is timed
}

// Known reports whether any round has been timed.
func (p *Pace) Known() bool { return p.known }

// Due reports whether the next round is to be timed. If not, one worker does it.
func (p *Pace) Due() bool {
	p.untimed--
	return p.untimed < 0
}

// Workers returns how many of the available workers n tasks repay.
func (p *Pace) Workers(n, available int) int {
	return int(max(1, min(float64(min(n, available)), float64(n)*float64(p.task)/float64(leastShare))))
}

// Record notes that n tasks kept their workers busy for so long in all. It forgets
// slow tasks only gradually, since a few quick ones, such as points outside a
// support, say little of the next.
func (p *Pace) Record(n int, busy time.Duration) {
	p.task, p.known, p.untimed = max(busy/time.Duration(n), p.task/2), true, 0
	if p.task < brief/time.Duration(n) {
		p.untimed = timeEvery - 1
	}
}
