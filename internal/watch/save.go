package watch

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// Fields visits what w has seen, for a checkpoint.
func (w *Watch) Fields(c *codec.Codec) {
	c.Bool(&w.random)
	c.Int(&w.draws)
	c.Require(w.draws >= 0, "a count is negative")
	c.Floats(w.first)
	isStill, upper := make([]bool, len(w.first)), make([]int, len(w.first))
	for _, i := range w.still {
		isStill[i] = true
	}
	for _, h := range w.halves {
		upper[h.coordinate] = h.upper
	}
	for i := range w.first {
		c.Bool(&isStill[i])
		c.Int(&upper[i])
	}
	if !c.Loading() {
		return
	}
	w.still = slices.DeleteFunc(w.still, func(i int) bool { return !isStill[i] })
	for k, h := range w.halves {
		w.halves[k].upper = upper[h.coordinate]
	}
}
