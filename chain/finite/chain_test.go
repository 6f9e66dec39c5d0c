package finite_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/chain/finite"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
)

type rows = [][]float64

func chainOf(p rows) *finite.Chain { return mctest.Must(finite.FromRows(p)) }

var threeStates = rows{{1. / 3, 1. / 3, 1. / 3}, {1, 0, 0}, {0, 1, 0}}

// twoStates leaves state 0 with probability a, and state 1 with probability b.
func twoStates(a, b float64) rows { return rows{{1 - a, a}, {b, 1 - b}} }

// randomChain has about moves possible moves from each of n states.
func randomChain(n, moves int, r *rng.Rand) *finite.Chain {
	p := make(rows, n)
	for i := range p {
		p[i] = make([]float64, n)
		for range 1 + r.IntN(2*moves-1) {
			p[i][r.IntN(n)] += r.ExpFloat64()
		}
		floats.Scale(1/floats.Sum(p[i]), p[i])
	}
	return chainOf(p)
}

func closeAll(t *testing.T, name string, got, want []float64, tol float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tol) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestSimulationFollowsTheMatrix(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	path := make([]int, gof.Size())
	if err := chainOf(threeStates).Simulate(path, 2, r); err != nil || path[0] != 2 {
		t.Fatalf("the path starts at %d, with the error %v", path[0], err)
	}
	var moves [3][3]int
	for i, state := range path[1:] {
		moves[path[i]][state]++
	}
	gof.Counts(t, "moves from 0", moves[0][:], threeStates[0])
	if moves[1][1]+moves[1][2]+moves[2][0]+moves[2][2] != 0 {
		t.Errorf("some moves are impossible: %v", moves)
	}

	c, ends := randomChain(6, 20, r), make([]int, 6)
	for range 100_000 {
		if err := c.Simulate(path[:4], 1, r); err != nil {
			t.Fatal(err)
		}
		ends[path[3]]++
	}
	gof.Counts(t, "states after 3 steps", ends, mctest.Must(c.Power(3)).RawRowView(1))
}

func TestPowersAndMarginalsOfTwoStates(t *testing.T) {
	const a, b = 0.002, 0.001
	c := chainOf(twoStates(a, b))
	for _, m := range []int{0, 1, 2, 7, 100, 1001, math.MaxInt} {
		moved := 1 - math.Pow(1-a-b, float64(m))
		want := twoStates(moved*a/(a+b), moved*b/(a+b))
		closeAll(t, fmt.Sprint("power ", m), mctest.Must(c.Power(m)).RawMatrix().Data, slices.Concat(want...), 1e-12)
		first := 0.3*want[0][0] + 0.7*want[1][0]
		closeAll(t, fmt.Sprint("marginal ", m), mctest.Must(c.Marginal([]float64{0.3, 0.7}, m)), []float64{first, 1 - first}, 1e-12)
	}
}

func TestAChainSharesNoMemoryWithItsCaller(t *testing.T) {
	p, initial := mat.NewDense(2, 2, []float64{0, 1, 1, 0}), []float64{1, 0}
	c := mctest.Must(finite.New(p))
	p.Zero()
	c.Matrix().Zero()
	mctest.Must(c.Power(1)).Zero()
	clear(c.Classes()[0].States)
	clear(mctest.Must(c.Marginal(initial, 0)))
	closeAll(t, "marginal", mctest.Must(c.Marginal(initial, 1)), []float64{0, 1}, 0)
	if states := mctest.Must(c.ClassOf(0)).States; !slices.Equal(states, []int{0, 1}) {
		t.Errorf("the class is %v", states)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	c, r := chainOf(threeStates), rng.New(1)
	ctx := context.Background()
	only := func(_ any, err error) error { return err }
	for words, err := range map[string]error{
		"matrix is nil":               only(finite.New((*mat.Dense)(nil))),
		"is empty":                    only(finite.New(new(mat.Dense))),
		"must be square":              only(finite.New(mat.NewDense(1, 2, []float64{0.5, 0.5}))),
		"row 1 has 1 entries":         only(finite.FromRows(rows{{0, 1}, {1}})),
		"row 1 sums to 0.999":         only(finite.FromRows(rows{{0, 1}, {0.333, 0.666}})),
		"entry 0 of row 0 is -1":      only(finite.FromRows(rows{{-1, 2}, {0, 1}})),
		"entry 1 of row 1 is NaN":     only(finite.FromRows(rows{{0, 1}, {1, math.NaN()}})),
		"no state 3":                  c.Simulate(nil, 3, r),
		"no state -1":                 only(c.ClassOf(-1)),
		"rng.New":                     c.Simulate(nil, 0, nil),
		"steps is -1":                 only(c.Power(-1)),
		"steps is -2":                 only(c.Marginal(threeStates[0], -2)),
		"steps is -3":                 only(c.Distance(-3)),
		"distribution has 1 entries":  only(c.Marginal([]float64{1}, 1)),
		"distribution sums to 3":      only(c.Marginal([]float64{1, 1, 1}, 1)),
		"target has 2 entries":        only(finite.Metropolis([]float64{1, 1}, c)),
		"entry 2 of the target is +I": only(finite.Metropolis([]float64{1, 1, math.Inf(1)}, c)),
		"target are zero":             only(c.DetailedBalance(make([]float64, 3))),
		"q has 2":                     only(finite.TotalVariation([]float64{1}, []float64{1, 0})),
		"q sums to 2":                 only(finite.TotalVariation([]float64{1}, []float64{2})),
		"epsilon is 0":                only(c.MixingTime(ctx, 0)),
		"epsilon is NaN":              only(c.MixingTime(ctx, math.NaN())),
	} {
		mctest.Error(t, err, finite.ErrInvalid, words)
	}
	for _, empty := range []*finite.Chain{nil, new(finite.Chain)} {
		for _, err := range []error{
			empty.Simulate(nil, 0, r), only(empty.Power(1)), only(empty.MixingTime(ctx, 0.25)), only(finite.Metropolis(nil, empty)),
		} {
			mctest.Error(t, err, finite.ErrInvalid, "no states")
		}
		if !empty.Matrix().IsEmpty() {
			t.Error("a chain with no states has a matrix")
		}
	}
}
