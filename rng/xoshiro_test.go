package rng

import (
	"math"
	"math/bits"
	"testing"
	"unsafe"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// The outputs of the reference xoshiro256plusplus.c, as the tests of Rust's rand
// crates list them.
func TestPublishedOutputs(t *testing.T) {
	for name, c := range map[string]struct {
		r    *Rand
		want []uint64
	}{
		"state 1, 2, 3, 4": {&Rand{state: xoshiro{1, 2, 3, 4}, seeded: true}, []uint64{
			41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205,
			9973669472204895162, 14011001112246962877, 12406186145184390807, 15849039046786891736, 10450023813501588000,
		}},
		"seed 0 by SplitMix64": {New(0), []uint64{
			5987356902031041503, 7051070477665621255, 6633766593972829180, 211316841551650330, 9136120204379184874,
			379361710973160858, 15813423377499357806, 15596884590815070553, 5439680534584881407, 1369371744833522710,
		}},
	} {
		for i, want := range c.want {
			if got := c.r.Uint64(); got != want {
				t.Errorf("%s: output %d is %d, want %d", name, i, got, want)
			}
		}
	}
}

// Schemes such as seed+id or seed^id give (0, 1) and (1, 0) one stream, and
// others give a stream that is another one shifted.
func TestStreamsShareNoOutput(t *testing.T) {
	values := []uint64{0, 1, 2, 1 << 32, 1 << 63, golden, math.MaxUint64}
	seen := map[uint64]bool{}
	for _, seed := range values {
		streams := []*Rand{New(seed)}
		for _, id := range values {
			streams = append(streams, Stream(seed, id))
		}
		for i, r := range streams {
			for range 500 {
				word := r.Uint64()
				if seen[word] {
					t.Fatalf("stream %d of seed %d repeats the output %d", i, seed, word)
				}
				seen[word] = true
			}
		}
	}
}

// The first draws pick a chain's start, so they must differ in half their bits
// even when the pairs differ in one.
func TestNeighbouringStreamsAreUnrelatedFromTheFirstDraw(t *testing.T) {
	const n = 20_000
	base := mctest.Seed(0)
	for name, neighbours := range map[string]func(k uint64) (a, b *Rand){
		"next id":      func(k uint64) (a, b *Rand) { return Stream(base, 2*k), Stream(base, 2*k+1) },
		"next seed":    func(k uint64) (a, b *Rand) { return Stream(base+2*k, 0), Stream(base+2*k+1, 0) },
		"swapped":      func(k uint64) (a, b *Rand) { return Stream(base+k, base+n), Stream(base+n, base+k) },
		"New and id 0": func(k uint64) (a, b *Rand) { return New(base + k), Stream(base+k, 0) },
	} {
		flipped, product := 0, 0.0
		for k := range uint64(n) {
			a, b := neighbours(k)
			flipped += bits.OnesCount64(a.Uint64() ^ b.Uint64())
			product += a.NormFloat64() * b.NormFloat64()
		}
		mctest.Within(t, name+": bits that differ", float64(flipped)/n, 32, 4/math.Sqrt(n))
		mctest.Within(t, name+": correlation", product/n, 0, 1/math.Sqrt(n))
	}
}

func TestTwoRandsNeverShareACacheLine(t *testing.T) {
	var r Rand
	used := unsafe.Offsetof(r.src) + unsafe.Sizeof(r.src)
	if gap := unsafe.Sizeof(r) - used; gap < 64 {
		t.Errorf("only %d bytes lie between the states of two neighbouring Rands", gap)
	}
}
