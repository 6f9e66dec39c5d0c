package rng_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	exprand "golang.org/x/exp/rand" //nolint:staticcheck // deprecated, and still supported here

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
)

// script is a Source that repeats a list of words.
type script []uint64

func (s script) Uint64() uint64 {
	word := s[0]
	s[copy(s, s[1:])] = word
	return word
}

func sameWords(t *testing.T, name string, got, want rng.Source) {
	t.Helper()
	for i := range 8 {
		if g, w := got.Uint64(), want.Uint64(); g != w {
			t.Errorf("%s: word %d is %d, want %d", name, i, g, w)
			return
		}
	}
}

var draws = map[string]struct {
	one  func(*rng.Rand) float64
	fill func(*rng.Rand, []float64)
}{
	"uniform":     {(*rng.Rand).Float64, (*rng.Rand).FillUniform},
	"normal":      {(*rng.Rand).NormFloat64, (*rng.Rand).FillNorm},
	"exponential": {(*rng.Rand).ExpFloat64, (*rng.Rand).FillExp},
}

func TestFillsEqualSingleDraws(t *testing.T) {
	seed := mctest.Seed(1)
	for name, d := range draws {
		for kind, pair := range map[string][2]*rng.Rand{
			"own":     {rng.New(seed), rng.New(seed)},
			"zero":    {new(rng.Rand), rng.New(0)},
			"wrapped": {rng.Wrap(rand.New(rng.New(seed))), rng.New(seed)},
		} {
			for n := range 400 {
				dst := make([]float64, n)
				d.fill(pair[0], dst)
				for i, got := range dst {
					if want := d.one(pair[1]); got != want {
						t.Fatalf("%s, %s: value %d of %d is %v, want %v", name, kind, i, n, got, want)
					}
				}
			}
			sameWords(t, name+", "+kind, pair[0], pair[1])
		}
	}
}

func TestDrawsAllocateNothing(t *testing.T) {
	r, dst := rng.New(1), make([]float64, 1000)
	for name, d := range draws {
		if n := testing.AllocsPerRun(10, func() { d.fill(r, dst); d.one(r) }); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
}

func TestSourcesInBothDirections(t *testing.T) {
	sameWords(t, "as a math/rand/v2 Source", rand.New(rng.New(3)), rng.New(3))
	sameWords(t, "as an x/exp/rand Source", exprand.New(rng.New(3)), rng.New(3))
	sameWords(t, "over a math/rand/v2 Source", rng.Wrap(rand.NewPCG(1, 2)), rand.NewPCG(1, 2))
	sameWords(t, "over an x/exp/rand Source", rng.Wrap(exprand.NewSource(3)), exprand.NewSource(3))
	sameWords(t, "over nil", rng.Wrap(nil), rng.New(0))
	sameWords(t, "over a nil Rand", rng.Wrap((*rng.Rand)(nil)), rng.New(0))
	if r := rng.New(3); rng.Wrap(r) != r {
		t.Error("Wrap did not return a *Rand as it is")
	}
}

func TestSeedRestarts(t *testing.T) {
	for name, c := range map[string]struct {
		r    *rng.Rand
		want rng.Source
	}{
		"own":                 {rng.Stream(1, 2), rng.New(7)},
		"source with Seed":    {rng.Wrap(exprand.NewSource(1)), exprand.NewSource(7)},
		"source without Seed": {rng.Wrap(rand.NewPCG(1, 2)), rng.New(7)},
	} {
		c.r.Uint64()
		c.r.Seed(7)
		sameWords(t, name, c.r, c.want)
	}
}

func TestExtremeWordsStayInRange(t *testing.T) {
	low, high := rng.Wrap(script{0}), rng.Wrap(script{math.MaxUint64})
	got := []float64{low.Float64(), high.Float64(), low.OpenFloat64(), high.OpenFloat64()}
	if want := []float64{0, 1 - 0x1p-53, 0x1p-53, 1 - 0x1p-53}; !slices.Equal(got, want) {
		t.Errorf("the ends of Float64 and OpenFloat64 are %v, want %v", got, want)
	}
	if e := low.ExpFloat64(); e <= 0 {
		t.Errorf("the least exponential draw is %v", e)
	}
}

func TestUniformsFit(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	identity := func(x float64) float64 { return x }
	gof.Continuous(t, "Float64", gof.Sample(r.Float64), identity)
	gof.Continuous(t, "OpenFloat64", gof.Sample(r.OpenFloat64), identity)
	counts := make([]int, 49)
	for range gof.Size() {
		counts[7*r.IntN(7)+r.IntN(7)]++
	}
	gof.Counts(t, "pairs of IntN", counts, slices.Repeat([]float64{1}, 49))
}

func TestIntNRejectsTheSurplusWord(t *testing.T) {
	// 2⁶⁴ mod 3 is 1, so one word must go, and Lemire's method drops 0.
	if got := rng.Wrap(script{0, math.MaxUint64}).IntN(3); got != 2 {
		t.Errorf("IntN(3) = %d, want 2 from the second word", got)
	}
	defer func() {
		if recover() == nil {
			t.Error("IntN(0) did not panic")
		}
	}()
	rng.New(1).IntN(0)
}

func TestShuffleGivesEveryOrderEqually(t *testing.T) {
	r := rng.New(mctest.Seed(3))
	seen := map[[4]int]int{}
	for range 50_000 {
		order := [4]int{0, 1, 2, 3}
		r.Shuffle(4, func(i, j int) { order[i], order[j] = order[j], order[i] })
		seen[order]++
	}
	var counts []int
	for _, count := range seen {
		counts = append(counts, count)
	}
	gof.Counts(t, "orders", counts, slices.Repeat([]float64{1}, 24))
}
