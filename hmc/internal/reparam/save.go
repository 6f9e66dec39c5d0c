package reparam

import (
	"errors"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/target"
)

const recordTag = "hmc.Reparam"

// Save returns what the map has learned, which is empty for the identity.
func (m *Map) Save() []byte {
	if m.groups == nil {
		return nil
	}
	record, _ := codec.Marshal(recordTag, 1, m.fields) // only a load can fail
	return record
}

// Load takes what Save returned. If that is for other effects, it reports false and
// leaves the identity.
func (m *Map) Load(record []byte) (suits bool, err error) {
	m.Reset()
	if len(record) == 0 {
		return true, nil
	}
	if err = codec.Unmarshal(record, recordTag, 1, m.fields); err != nil {
		m.Reset()
	}
	if errors.Is(err, codec.ErrMismatch) {
		return false, nil
	}
	return err == nil, err
}

func (m *Map) fields(c *codec.Codec) {
	c.SameInt("the number of groups of effects", len(m.all))
	for _, g := range m.all {
		c.SameBool("the form of a group of effects", g.NonCentred)
		c.SameInt("the size of a group of effects", len(g.Coords))
		for _, coord := range g.Coords {
			c.SameInt("an effect's coordinate", coord)
		}
	}
	skews, spreads := len(m.skews), len(m.spreads)
	c.Int(&skews)
	c.Int(&spreads)
	c.Require(min(skews, spreads) >= 0 && max(skews, spreads) <= len(m.others), "too many coordinates are mapped")
	if c.Loading() {
		m.skews, m.spreads, m.groups = make([]skew, skews), make([]spread, spreads), m.all
	}
	for i := range m.spreads {
		m.spreads[i].fields(c, m.dim)
	}
	for i := range m.skews {
		m.skews[i].fields(c, m.dim)
	}
	for _, g := range m.groups {
		g.fields(c, m.dim)
	}
	c.VarFloats(&m.centre)
	c.Require(len(m.centre) == m.dim, "the centre has the wrong size")
}

// CloneFor returns the same map on another copy of the same effects.
func (m *Map) CloneFor(effects []target.Effects) *Map {
	clone, _ := New(m.dim, effects) // which m has passed
	_, _ = clone.Load(m.Save())
	return clone
}
