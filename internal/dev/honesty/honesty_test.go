package honesty

import (
	"fmt"
	"hash/crc32"
	"os"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	quickTargets, shortTargets = 9, 2
	// One target in ordinaryEvery is ordinary, and leastClean of the runs on those must be clean.
	ordinaryEvery, leastClean = 4, 0.85
	// A run is cancelled after this many evaluations, times its driver's cost.
	patience = 400_000
)

func TestNoRunIsCleanAndWrong(t *testing.T) {
	targets := quickTargets
	if text := os.Getenv("ERGODIC_TARGETS"); text != "" {
		targets = mctest.Must(strconv.Atoi(text))
	} else if testing.Short() {
		targets = shortTargets
	}
	var all tally
	for _, d := range drivers {
		t.Run(d.name, func(t *testing.T) {
			var own tally
			for k := range (targets + d.cost - 1) / d.cost {
				t.Run(strconv.Itoa(k), func(t *testing.T) { try(t, d, k, &own, &all) })
			}
			own.check(t)
		})
	}
	all.check(t)
}

// try runs d on its target k.
func try(t *testing.T, d driver, k int, tallies ...*tally) {
	seed := mctest.Seed(uint64(k))
	run := &trial{r: rng.Stream(seed, uint64(crc32.ChecksumIEEE([]byte(d.name)))), ordinary: k%ordinaryEvery == 0}
	p := newProblem(run.r, d.needs, run.ordinary)
	a, err := attempt(t.Context(), d, p, run, patience*d.cost)
	clean := err == nil && len(a.findings) == 0
	var comparisons []comparison
	if clean {
		comparisons = p.compare(a)
	} else if run.ordinary {
		t.Logf("an ordinary target was not solved: %v %v\n%s", err, a.findings, p)
	}
	for _, tally := range tallies {
		tally.add(run.ordinary, clean, comparisons)
	}
	wrong := ""
	for _, c := range comparisons {
		if c.wrong() {
			wrong += fmt.Sprintf("\n  %s", c)
		}
	}
	if wrong != "" {
		t.Errorf("seed %d is clean and wrong:%s\nThe target is %s\nThe run had %q. To repeat it:\n"+
			"  ERGODIC_SEED=%d ERGODIC_TARGETS=%d go test ./internal/dev/honesty -run 'CleanAndWrong/^%s$/^%d$'",
			seed, wrong, p, run.choices, seed>>32, (k+1)*d.cost, d.name, k)
	}
}

type tally struct {
	runs, clean             int
	ordinary, ordinaryClean int
	comparisons             int
	worst                   float64
}

func (s *tally) add(ordinary, clean bool, comparisons []comparison) {
	s.runs++
	if ordinary {
		s.ordinary++
	}
	if clean {
		s.clean++
	}
	if ordinary && clean {
		s.ordinaryClean++
	}
	for _, c := range comparisons {
		s.comparisons++
		if !c.wrong() {
			s.worst = max(s.worst, c.miss())
		}
	}
}

// check fails if chance can't explain how few runs were clean, so that to flag everything is no way to pass.
func (s *tally) check(t *testing.T) {
	const chance = 1e-4
	t.Logf("%d of %d runs are clean, and %d of the %d ordinary ones; of %d comparisons, the worst that passed is off by %.1f standard errors",
		s.clean, s.runs, s.ordinaryClean, s.ordinary, s.comparisons, s.worst)
	if s.ordinary > 0 && (distuv.Binomial{N: float64(s.ordinary), P: leastClean}).CDF(float64(s.ordinaryClean)) < chance {
		t.Errorf("only %d of %d runs on ordinary targets are clean; -v tells why", s.ordinaryClean, s.ordinary)
	}
}
