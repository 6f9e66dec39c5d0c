package rng_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	exprand "golang.org/x/exp/rand" //nolint:staticcheck // deprecated, and still supported here

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func TestRestoredStateContinuesTheStream(t *testing.T) {
	used := rng.Stream(4, 2)
	used.FillNorm(make([]float64, 1001))
	for name, pair := range map[string][2]*rng.Rand{
		"own":        {used, new(rng.Rand)},
		"zero":       {new(rng.Rand), rng.New(9)},
		"PCG":        {rng.Wrap(rand.NewPCG(1, 2)), rng.Wrap(new(rand.PCG))},
		"ChaCha8":    {rng.Wrap(rand.NewChaCha8([32]byte{1})), rng.Wrap(new(rand.ChaCha8))},
		"x/exp/rand": {rng.Wrap(exprand.NewSource(1)), rng.Wrap(exprand.NewSource(2))},
	} {
		if err := pair[1].UnmarshalBinary(mctest.Must(pair[0].MarshalBinary())); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		sameWords(t, name, pair[1], pair[0])
	}
}

func TestSourceThatCannotMarshal(t *testing.T) {
	_, err := rng.Wrap(script{1}).MarshalBinary()
	mctest.Error(t, err, rng.ErrInvalid, "rng_test.script", "MarshalBinary")
}

func TestBadStateIsRefusedAndChangesNothing(t *testing.T) {
	good := mctest.Must(rng.New(1).MarshalBinary())
	r := rng.New(2)
	for n := range good {
		mctest.Error(t, r.UnmarshalBinary(good[:n]), codec.ErrCorrupt, "ends early")
	}
	allZero := slices.Clone(good)
	clear(allZero[len(good)-32:])
	mctest.Error(t, r.UnmarshalBinary(allZero), rng.ErrInvalid, "all zero")
	mctest.Error(t, r.UnmarshalBinary(append(good, 0)), rng.ErrInvalid, "follow its end")
	other := mctest.Must(rng.Wrap(rand.NewPCG(1, 2)).MarshalBinary())
	mctest.Error(t, r.UnmarshalBinary(other), codec.ErrMismatch, "rand.PCG", "xoshiro256++")
	sameWords(t, "after the errors", r, rng.New(2))

	wrapped := rng.Wrap(rand.NewPCG(3, 4))
	mctest.Error(t, wrapped.UnmarshalBinary(append(other, 0)), rng.ErrInvalid, "follow its end")
	sameWords(t, "a wrapped source after an error", wrapped, rand.NewPCG(3, 4))
}
