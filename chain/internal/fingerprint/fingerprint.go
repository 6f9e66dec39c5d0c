// Package fingerprint records a problem by what it does: the values of the target's
// functions, and of those among a method's options, at a few fixed points. Code and
// data cannot be saved, but a change in either shows there.
package fingerprint

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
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
