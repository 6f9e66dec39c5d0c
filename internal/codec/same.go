package codec

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// SameInt saves a setting, and fails a load with [ErrMismatch] if it differs.
func (c *Codec) SameInt(name string, v int) { same(c, name, v, c.Int) }

// SameUint64 is [Codec.SameInt] for a uint64.
func (c *Codec) SameUint64(name string, v uint64) { same(c, name, v, c.Uint64) }

// SameBool is [Codec.SameInt] for a bool.
func (c *Codec) SameBool(name string, v bool) { same(c, name, v, c.Bool) }

// SameString is [Codec.SameInt] for a string.
func (c *Codec) SameString(name, v string) { same(c, name, v, c.String) }

// SameFloat is [Codec.SameInt] for a float64. NaN equals NaN.
func (c *Codec) SameFloat(name string, v float64) {
	saved := v
	c.Float(&saved)
	if math.Float64bits(saved) != math.Float64bits(v) {
		mismatch(c, name, saved, v)
	}
}

type setting interface {
	int | uint64 | bool | string | float64
}

func same[T setting](c *Codec, name string, v T, visit func(*T)) {
	saved := v
	visit(&saved)
	if saved != v {
		mismatch(c, name, saved, v)
	}
}

func mismatch[T setting](c *Codec, name string, saved, now T) {
	c.Fail(errs.Newf(ErrMismatch, "%s is %v in the saved state and %v in this run", name, saved, now))
}
