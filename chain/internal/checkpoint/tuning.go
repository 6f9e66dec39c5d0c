package checkpoint

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/codec"
)

const tuningTag = "chain.Kernel"

// Tuning returns what saves and restores a kernel, whether that has a state or not.
func Tuning[Kernel any](k Kernel) codec.Saver {
	return tuning(func(c *codec.Codec) { codec.Part(c, k) })
}

type tuning func(*codec.Codec)

func (t tuning) MarshalBinary() ([]byte, error) { return codec.Marshal(tuningTag, 1, t) }

func (t tuning) UnmarshalBinary(record []byte) error {
	if err := codec.Unmarshal(record, tuningTag, 1, t); err != nil {
		return fmt.Errorf("the method cannot take its saved state: %w", err)
	}
	return nil
}

// A StateHolder is a kernel that holds states of its own, as a tempering ladder does.
type StateHolder interface {
	// CheckStates returns an error that matches [codec.ErrMismatch] if the densities at
	// its restored states are not those that were saved. A warm start does not ask.
	CheckStates() error
}
