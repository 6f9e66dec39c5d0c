package main

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

func named(name string) posterior {
	all := allPosteriors()
	return all[slices.IndexFunc(all, func(p posterior) bool { return p.name == name })]
}

// exactDraws returns independent normals with a posterior's reference moments.
func exactDraws(p posterior) draws {
	r, d := rng.New(mctest.Seed(1)), draws{}
	for _, m := range p.reference {
		for range 4 {
			x := make([]float64, 1000)
			for i := range x {
				x[i] = m.Mean + m.SD*r.NormFloat64()
			}
			d[m.Variable] = append(d[m.Variable], x)
		}
	}
	return d
}

func TestAVariableWithNoSDHasItsMeanChecked(t *testing.T) {
	p := named("student3")
	for shift, fails := range map[float64]bool{0: false, 0.2: true} {
		d := exactDraws(posterior{reference: []posteriordb.Moment{{Variable: "x[1]", SD: 1}, {Variable: "x[2]", Mean: shift, SD: 1}, {Variable: "x[3]", SD: 1}}})
		if r := mctest.Must(score(p, output{draws: d})); (r.Failure != "") != fails {
			t.Errorf("a mean of %g gives the failure %q", shift, r.Failure)
		}
	}
}

func TestScore(t *testing.T) {
	wells := named("wells")
	alpha := wells.reference[0]
	shift := func(by float64, chains ...int) func([][]float64) {
		return func(x [][]float64) {
			for _, k := range chains {
				floats.AddConst(by*alpha.SD, x[k])
			}
		}
	}
	for _, c := range []struct {
		name                string
		spoil               func(chains [][]float64)
		badChains           int
		fails, failsUnaided bool
	}{
		{"exact", shift(0), 0, false, false},
		{"biased", shift(0.2, 0, 1, 2, 3), 0, true, false},
		{"poor mode", shift(3, 1, 2), 2, true, true},
		{"stuck", func(x [][]float64) { x[0] = slices.Repeat([]float64{alpha.Mean}, 1000) }, 1, true, true},
		{"NaN", func(x [][]float64) { x[0][5] = math.NaN() }, 1, true, true},
	} {
		d := exactDraws(wells)
		c.spoil(d[alpha.Variable])
		r := mctest.Must(score(wells, output{draws: d}))
		if r.BadChains != c.badChains || (r.Failure != "") != c.fails {
			t.Errorf("%s: %d bad chains, failure %q", c.name, r.BadChains, r.Failure)
		}
		if c.badChains == 0 && (r.ESS < 2500 || r.ESS > 4500) || c.name == "poor mode" && (r.ESS > 50 || r.Slowest != alpha.Variable) {
			t.Errorf("%s: the least ESS is %g, of %s", c.name, r.ESS, r.Slowest)
		}
		if unaided := mctest.Must(score(posterior{}, output{draws: d})); (unaided.Failure != "") != c.failsUnaided {
			t.Errorf("%s, with no reference: failure %q", c.name, unaided.Failure)
		}
		if err := appendRun(filepath.Join(t.TempDir(), "runs.jsonl"), r); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
	if r := mctest.Must(score(wells, output{err: errors.New("gave up")})); r.Failure != "gave up" {
		t.Errorf("a sampler's error became the failure %q", r.Failure)
	}
}
