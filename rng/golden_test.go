package rng_test

import (
	"encoding/hex"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

// These values are a promise to users on every CPU: a change breaks their seeds.
// The runs are long enough to pass through every box, the wedges and the tails.
func TestGoldenStreams(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(r *rng.Rand) float64
		want uint64
	}{
		"Float64":     {(*rng.Rand).Float64, 0xf1be2ffbeb09abfd},
		"OpenFloat64": {(*rng.Rand).OpenFloat64, 0xbb0777b8f673bd4d},
		"NormFloat64": {(*rng.Rand).NormFloat64, 0x50b2367f4fbdff9e},
		"ExpFloat64":  {(*rng.Rand).ExpFloat64, 0xad6be20623befc83},
		"IntN":        {func(r *rng.Rand) float64 { return float64(r.IntN(2_000_000_011)) }, 0xf1a3917d3c5a5dc4},
		"Shuffle": {func(r *rng.Rand) (code float64) {
			r.Shuffle(4, func(i, j int) { code = 16*code + float64(4*i+j) })
			return code
		}, 0x5847705cbd3b458d},
	} {
		r, digest := rng.Stream(2026, 3), uint64(0)
		for range 300_000 {
			digest = (digest^digest>>29)*0x100000001b3 + math.Float64bits(c.draw(r))
		}
		if digest != c.want {
			t.Errorf("%s: the digest is %#x, want %#x", name, digest, c.want)
		}
	}
}

func TestGoldenSavedState(t *testing.T) {
	const want = "0800000000000000726e672e52616e6401000000000000000c00000000000000786f736869726f3235362b2b" +
		"afcd1d7b39a820e2f465b9a16a9e786e4f450980185dc406ec814c72a8b88bf8"
	if got := hex.EncodeToString(mctest.Must(rng.New(0).MarshalBinary())); got != want {
		t.Errorf("the saved state is %s", got)
	}
}
