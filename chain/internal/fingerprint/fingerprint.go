// Package fingerprint records a problem by what it does: the values of the target's
// functions, and of those among a method's options, at a few fixed points. Code and
// data cannot be saved, but a change in either shows there.
package fingerprint

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Print is the fingerprint of a problem. The zero Print matches any.
type Print struct {
	anchor  []float64 // a position of the chain, from which the points follow
	entries []entry
}

type entry struct {
	name   string
	values []float64
}

// A probe measures one part of a problem.
type probe struct {
	name    string
	measure func() []float64
	floor   float64 // the size below which its values are compared absolutely
}

// Take returns the fingerprint of t and of a chain.Method around x, a position of a chain.
func Take[Method any](t target.LogDensity, m Method, x []float64) Print {
	p := Print{anchor: slices.Clone(x)}
	for _, probe := range probesOf(t, m, p.anchor) {
		p.entries = append(p.entries, entry{probe.name, probe.measure()})
	}
	return p
}

// Empty reports whether p is the zero Print.
func (p *Print) Empty() bool { return len(p.anchor) == 0 }

// Check returns an error that matches [codec.ErrMismatch] if t and m are not the problem
// of p. A part that only one of the two has is passed over, so that a method may gain
// options or be wrapped; another kind of method is refused by its kernel's saved state.
func Check[Method any](p *Print, t target.LogDensity, m Method) error {
	if p.Empty() {
		return nil
	}
	saved, count := map[string][][]float64{}, map[string]int{}
	for _, e := range p.entries {
		saved[e.name] = append(saved[e.name], e.values)
	}
	probes := probesOf(t, m, p.anchor)
	for _, probe := range probes {
		count[probe.name]++
	}
	for _, probe := range probes {
		left := saved[probe.name]
		if len(left) != count[probe.name] {
			continue
		}
		saved[probe.name], count[probe.name] = left[1:], len(left)-1
		if err := probe.check(left[0]); err != nil {
			return err
		}
	}
	return nil
}

func (p probe) check(saved []float64) error {
	now := p.measure()
	if len(now) != len(saved) {
		return errs.Newf(codec.ErrMismatch, "%s has changed", p.name)
	}
	i := p.firstChange(saved, now, 0)
	if i >= 0 {
		i = p.firstChange(saved, now, p.noise(now))
	}
	if i >= 0 {
		return errs.Newf(codec.ErrMismatch, "%s has changed: a value of %.12g is now %.12g", p.name, saved[i], now[i])
	}
	return nil
}

// firstChange returns the index of the first value that differs by more than
// noise and another CPU's rounding, or -1.
func (p probe) firstChange(saved, now []float64, noise float64) int {
	const rounding = 1e-9
	for i, v := range saved {
		if !(distance(v, now[i]) <= noise+rounding*(p.floor+min(math.Abs(v), math.MaxFloat64))) {
			return i
		}
	}
	return -1
}

// noise returns how far apart two measures may be by chance, as those of a simulator are.
func (p probe) noise(first []float64) (reach float64) {
	const repeats, margin = 8, 10
	for range repeats {
		again := p.measure()
		for i := range min(len(first), len(again)) {
			reach = max(reach, margin*distance(first[i], again[i]))
		}
	}
	return reach
}

func distance(a, b float64) float64 {
	if a == b {
		return 0
	}
	if d := math.Abs(a - b); !math.IsNaN(d) {
		return d
	}
	return math.Inf(1)
}

// Fields visits p, for a target of dim coordinates.
func (p *Print) Fields(c *codec.Codec, dim int) {
	count := len(p.entries)
	c.VarFloats(&p.anchor)
	c.Int(&count)
	c.Require(count >= 0 && (len(p.anchor) == 0 || len(p.anchor) == dim), "its fingerprint has the wrong length")
	if c.Loading() {
		p.entries = nil
	}
	for k := range count {
		if c.Loading() {
			p.entries = append(p.entries, entry{})
		} else if k >= len(p.entries) {
			return
		}
		c.String(&p.entries[k].name)
		c.VarFloats(&p.entries[k].values)
	}
}
