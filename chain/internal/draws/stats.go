package draws

import "github.com/ergodic-go/ergodic/internal/codec"

// Stats is chain.Stats, which documents it. The two convert to each other, so the
// compiler keeps them alike.
type Stats struct {
	LogProb, Accept, StepSize, Energy float64
	Depth, Gradients, NaNs            int
	Divergent, Saturated              bool
	DivergedAt                        []float64
}

// Fields visits all but LogProb. DivergedAt has the given length, if there is one.
func (s *Stats) Fields(c *codec.Codec, length int) {
	c.Float(&s.Accept, &s.StepSize, &s.Energy)
	c.Int(&s.Depth)
	c.Int(&s.Gradients)
	c.Int(&s.NaNs)
	c.Bool(&s.Divergent)
	c.Bool(&s.Saturated)
	c.VarFloats(&s.DivergedAt)
	c.Require(s.DivergedAt == nil || len(s.DivergedAt) == length, "a divergence has the wrong length")
}
