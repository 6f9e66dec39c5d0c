package rng

import (
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// ErrInvalid matches, by [errors.Is], the errors of saving and restoring a Rand.
var ErrInvalid = errs.ErrInvalid

const (
	stateTag     = "rng.Rand"
	stateVersion = 1
)

// MarshalBinary returns the state of r, tagged with the type of its generator.
// It fails if r wraps a source that cannot marshal and unmarshal itself.
func (r *Rand) MarshalBinary() ([]byte, error) {
	saved := *r
	if !saved.seeded {
		saved.state = seedState(0)
	}
	data, err := codec.Marshal(stateTag, stateVersion, saved.fields)
	if err != nil {
		return nil, errs.Invalidf("rng: cannot save the state: %w", err)
	}
	return data, nil
}

// UnmarshalBinary restores a state from [Rand.MarshalBinary]. To restore that of
// a wrapped source, r must wrap a source of the same type. After an error r is
// as it was.
func (r *Rand) UnmarshalBinary(data []byte) error {
	before, err := r.MarshalBinary()
	if err != nil {
		return err
	}
	r.seeded = r.src == nil
	if err := codec.Unmarshal(data, stateTag, stateVersion, r.fields); err != nil {
		undo := codec.Unmarshal(before, stateTag, stateVersion, r.fields)
		return errs.Invalidf("rng: cannot restore the state: %w", errors.Join(err, undo))
	}
	return nil
}

func (r *Rand) fields(c *codec.Codec) {
	if r.src == nil {
		c.SameString("generator", "xoshiro256++")
		for _, word := range []*uint64{&r.state.a, &r.state.b, &r.state.c, &r.state.d} {
			c.Uint64(word)
		}
		c.Require(r.state != xoshiro{}, "the generator's state is all zero")
		return
	}
	c.SameString("generator", fmt.Sprintf("%T", r.src))
	if src, ok := r.src.(codec.Saver); ok {
		c.Nested(src)
	} else {
		c.Fail(fmt.Errorf("the wrapped source %T lacks MarshalBinary or UnmarshalBinary; use rng.New, or a source that has both", r.src))
	}
}
