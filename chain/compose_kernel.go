package chain

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rng"
)

type cycleKernel struct {
	composition
	last Stats
}

func (k *cycleKernel) Step(s *State, r *rng.Rand) error {
	for i, part := range k.Parts {
		err := Step(&k.last, part, s, r)
		k.stats.Merge(&k.last, i)
		if err != nil {
			return err
		}
	}
	return nil
}

type mixtureKernel struct {
	composition
	cumulative []float64 // of the shares
}

func (k *mixtureKernel) Step(s *State, r *rng.Rand) error {
	// u is in (0, total], so a part without weight is never the first to reach it.
	u := r.OpenFloat64() * k.cumulative[len(k.cumulative)-1]
	i, _ := slices.BinarySearch(k.cumulative, u)
	return Step(&k.stats, k.Parts[i], s, r)
}

// composition is all that a cycle and a mixture have in common.
type composition struct {
	Parts
	shares []float64 // the probability that a step includes each part
	tag    string
	stats  Stats
}

func (c *composition) Report(dst *Stats) {
	*dst = c.stats
	// E-BFMI reads the change in energy between draws as the work of one fresh
	// momentum, which it is not once another kernel has moved the chain.
	if len(c.Parts) > 1 {
		dst.Energy = 0
	}
}

func (c *composition) DefaultWarmup() int {
	// A very rare part is worth little tuning, and must not make warm-up endless.
	leastShare := 0.25 / float64(len(c.Parts))
	steps := 0.0
	for i, share := range c.shares {
		if share > 0 {
			steps = max(steps, float64(Config{}.warmupFor(c.Parts[i]))/max(share, leastShare))
		}
	}
	return int(min(math.Round(steps), math.MaxInt32))
}

func (c *composition) BeginWarmup(steps int) {
	for i, share := range c.shares {
		c.Parts[i : i+1].BeginWarmup(max(1, int(math.Round(share*float64(steps)))))
	}
}

func (c *composition) MarshalBinary() ([]byte, error) { return codec.Marshal(c.tag, 1, c.fields) }

func (c *composition) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, c.tag, 1, c.fields)
}

func (c *composition) fields(record *codec.Codec) {
	record.SameInt("the number of methods or blocks", len(c.Parts))
	for i, part := range c.Parts {
		record.SameFloat("a method's share of the steps", c.shares[i])
		codec.Part(record, part)
	}
}
