package evidence

import (
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target"
)

// A Driver estimates a problem's evidence. It is at its default settings if full is set.
type Driver func(p Problem, seed uint64, full bool) (logZ, stdErr float64, findings []diagnostics.Finding, err error)

// FindsFaults checks that each [Faulty] problem gets its finding, and that a density
// that panics or changes its argument, only far from its peak, gets an error.
func FindsFaults(t *testing.T, run Driver) {
	for name, p := range Faulty() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, _, findings, err := run(p, mctest.Seed(1), false)
			if kinds := Kinds(findings); err != nil || !slices.Contains(kinds, p.Kind) {
				t.Errorf("the findings are %q and the error %v; want %q", kinds, err, p.Kind)
			}
		})
	}
	farOut := func(fault func(x []float64)) target.LogDensity {
		return target.Func(1, func(x []float64) float64 {
			if 103 < x[0] && x[0] < 104 {
				fault(x)
			}
			return -50 * (x[0] - 100) * (x[0] - 100)
		})
	}
	panics := target.Bounded(farOut(func([]float64) { panic("no table") }), target.Bounds{0: target.Interval(95, 105)})
	_, _, _, err := run(Problem{Target: target.WithNames(panics, "mass")}, mctest.Seed(1), false)
	mctest.Error(t, err, chain.ErrPanic, "no table", "check.go:", "at mass = 103.")
	_, _, _, err = run(Problem{Target: farOut(func(x []float64) { x[0] = 103 }), Reference: normal(1, 100, 3)}, mctest.Seed(1), false)
	mctest.Error(t, err, chain.ErrInvalid, "changed its argument")
}

// RaisesNoAlarm runs each [Healthy] problem once or, at the default settings, as often as
// ERGODIC_EVIDENCE_RUNS says. One run, or 1% of them, may get a finding.
func RaisesNoAlarm(t *testing.T, run Driver) {
	runs, _ := strconv.Atoi(os.Getenv("ERGODIC_EVIDENCE_RUNS"))
	alarms, total := 0, 0
	for name, p := range Healthy() {
		for seed := range max(runs, 1) {
			logZ, stdErr, findings, err := run(p, mctest.Seed(uint64(seed)), runs > 0)
			total++
			switch {
			case err != nil:
				t.Errorf("%s: %v", name, err)
			case len(findings) > 0:
				alarms++
				t.Logf("%s, seed %d: %v", name, seed, findings)
			case !math.IsNaN(p.LogZ):
				// The error is itself an estimate, from as few as 16 values.
				mctest.Within(t, name+": log Z", logZ, p.LogZ, 1.4*stdErr)
			}
		}
	}
	t.Logf("%d of %d healthy runs have a finding", alarms, total)
	if alarms > max(1, total/100) {
		t.Error("that is too many")
	}
}
