package finite_test

import (
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/chain/finite"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func recurrent(period int, states ...int) finite.Class {
	return finite.Class{States: states, Recurrent: true, Period: period}
}

func TestKnownChains(t *testing.T) {
	type classes = []finite.Class
	for name, want := range map[string]struct {
		p          rows
		classes    classes
		stationary rows
		period     int
		reversible bool
	}{
		"one state":    {rows{{1}}, classes{recurrent(1, 0)}, rows{{1}}, 1, true},
		"three states": {threeStates, classes{recurrent(1, 0, 1, 2)}, rows{{1. / 2, 1. / 3, 1. / 6}}, 1, false},
		"stays 0.3":    {twoStates(0.7, 0.7), classes{recurrent(1, 0, 1)}, rows{{.5, .5}}, 1, true},
		"never stays":  {twoStates(1, 1), classes{recurrent(2, 0, 1)}, rows{{.5, .5}}, 2, true},
		"always stays": {twoStates(0, 0), classes{recurrent(1, 0), recurrent(1, 1)}, rows{{1, 0}, {0, 1}}, 1, true},
		"two blocks": {
			rows{{.5, .5, 0, 0}, {.5, .5, 0, 0}, {0, 0, .5, .5}, {0, 0, .5, .5}},
			classes{recurrent(1, 0, 1), recurrent(1, 2, 3)}, rows{{.5, .5, 0, 0}, {0, 0, .5, .5}}, 1, true,
		},
		"joined blocks": {
			rows{{.5, .5, 0, 0}, {.5, .25, .25, 0}, {0, 0, .5, .5}, {.25, 0, .25, .5}},
			classes{recurrent(1, 0, 1, 2, 3)}, rows{{1. / 3, 2. / 9, 2. / 9, 2. / 9}}, 1, false,
		},
		"alternating blocks": {
			rows{{0, 0, .5, .5}, {0, 0, .5, .5}, {.5, .5, 0, 0}, {.5, .5, 0, 0}},
			classes{recurrent(2, 0, 1, 2, 3)}, rows{{.25, .25, .25, .25}}, 2, true,
		},
		"cycles of 2 and 3": {
			rows{{0, 1, 0}, {.5, 0, .5}, {1, 0, 0}}, classes{recurrent(1, 0, 1, 2)}, rows{{.4, .4, .2}}, 1, false,
		},
		"gambler's ruin with an entrance": {
			rows{{1, 0, 0, 0, 0}, {.5, 0, .5, 0, 0}, {0, .5, 0, .5, 0}, {0, 0, 0, 1, 0}, {0, 1, 0, 0, 0}},
			classes{recurrent(1, 0), {States: []int{1, 2}, Period: 2}, recurrent(1, 3), {States: []int{4}}},
			rows{{1, 0, 0, 0, 0}, {0, 0, 0, 1, 0}}, 2, true,
		},
	} {
		c := chainOf(want.p)
		if got := c.Classes(); !reflect.DeepEqual(got, want.classes) {
			t.Errorf("%s: the classes are %+v, want %+v", name, got, want.classes)
		}
		if c.Irreducible() != (len(want.classes) == 1) || c.Period() != want.period || c.Reversible() != want.reversible {
			t.Errorf("%s: irreducible %v, period %d, reversible %v", name, c.Irreducible(), c.Period(), c.Reversible())
		}
		closeAll(t, name+": stationary", slices.Concat(c.Stationary()...), slices.Concat(want.stationary...), 1e-14)
	}
}

func TestRandomChainsAgreeWithTheDefinitions(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	for range 300 {
		n := 1 + r.IntN(8)
		c := randomChain(n, 1+r.IntN(2), r)
		var reaches [8][8]bool
		var period [8]big.Int
		for m := range 3*n + 1 {
			power := mctest.Must(c.Power(m))
			for i := range n {
				for j := range n {
					reaches[i][j] = reaches[i][j] || power.At(i, j) > 0
				}
				if power.At(i, i) > 0 {
					period[i].GCD(nil, nil, &period[i], big.NewInt(int64(m)))
				}
			}
		}
		for i := range n {
			want := finite.Class{Recurrent: true, Period: int(period[i].Int64())}
			for j := range n {
				if reaches[i][j] && reaches[j][i] {
					want.States = append(want.States, j)
				} else if reaches[i][j] {
					want.Recurrent = false
				}
			}
			if got := mctest.Must(c.ClassOf(i)); !reflect.DeepEqual(got, want) {
				t.Fatalf("the class of %d in %v is %+v, want %+v", i, c.Matrix(), got, want)
			}
		}
		for _, pi := range c.Stationary() {
			closeAll(t, "the stationary distribution after a step", mctest.Must(c.Marginal(pi, 1)), pi, 1e-13)
		}
	}
}

func TestStationaryOfAChainThatAlmostFallsApart(t *testing.T) {
	closeAll(t, "stationary", chainOf(twoStates(1e-30, 3e-30)).Stationary()[0], []float64{0.75, 0.25}, 1e-13)
}

// The walk's middle is 1e-400 times as likely as its ends, and its states are shuffled.
func TestStationaryAcrossAValleyTooDeepForAFloat(t *testing.T) {
	const n, outward = 41, 1e-20
	label := make([]int, n)
	p := make(rows, n)
	for i := range p {
		label[i], p[i] = i, make([]float64, n)
	}
	rng.New(mctest.Seed(3)).Shuffle(n, func(i, j int) { label[i], label[j] = label[j], label[i] })
	for i := range n / 2 {
		for _, edge := range [][2]int{{i, i + 1}, {n - 1 - i, n - 2 - i}} {
			outer, inner := label[edge[0]], label[edge[1]]
			p[outer][inner], p[inner][outer] = outward/2, 0.5
		}
	}
	for i := range p {
		p[i][i] = 1 - floats.Sum(p[i])
	}
	c := chainOf(p)
	pi := c.Stationary()[0]
	closeAll(t, "the ends", []float64{pi[label[0]], pi[label[n-1]]}, []float64{0.5, 0.5}, 1e-11)
	mctest.Close(t, "a rare state", pi[label[10]]/math.Pow(outward, 10), 0.5, 1e-11)
	if !c.Reversible() {
		t.Error("a walk on a line must be reversible")
	}
}
