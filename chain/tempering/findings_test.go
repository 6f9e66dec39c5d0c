package tempering_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/evidence"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func driver(t *testing.T) evidence.Driver {
	return func(p evidence.Problem, seed uint64, full bool) (logZ, stdErr float64, findings []diagnostics.Finding, err error) {
		cfg := chain.Config{Seed: seed}
		if !full {
			cfg.Chains, cfg.Warmup = 2, 1000
		}
		res, err := chain.Run(t.Context(), p.Target, tempering.Parallel{Reference: p.Reference, Method: p.Method}, cfg)
		if err != nil {
			return 0, 0, nil, err
		}
		findings = findingsOf(res)
		logZ, stdErr, err = tempering.LogZ(res)
		for _, f := range findings {
			mctest.Error(t, err, tempering.ErrUnreliable, f.Problem, f.Advice)
		}
		if len(findings) > 0 {
			err = nil
		}
		return logZ, stdErr, findings, err
	}
}

func findingsOf(res *chain.Result) []diagnostics.Finding {
	return mctest.Must(tempering.EvidenceOf(res)).Findings()
}

func TestFaultsAreFound(t *testing.T) {
	long(t)
	evidence.FindsFaults(t, driver(t))
}

func TestHealthyRunsHaveNoFindings(t *testing.T) {
	mctest.Long(t, "ERGODIC_EVIDENCE_RUNS")
	t.Parallel()
	evidence.RaisesNoAlarm(t, driver(t))
}

func TestFindingsOutliveTheDrawsAndTheProcess(t *testing.T) {
	for _, name := range []string{"NaN beside the peak", "NaN over a far mode"} {
		density := evidence.Faulty()[name].Target
		cfg := chain.Config{Chains: 1, Warmup: 1000, Draws: 300, MomentsOnly: true, Checkpoint: t.TempDir()}
		first, reopened := run(t, density, tempering.Parallel{}, cfg), run(t, density, tempering.Parallel{}, cfg)
		if !reflect.DeepEqual(findingsOf(first), findingsOf(reopened)) {
			t.Errorf("%s: the findings were %v, and are %v", name, findingsOf(first), findingsOf(reopened))
		}
		for _, findings := range [][]diagnostics.Finding{findingsOf(reopened), report(reopened).Findings()} {
			if kinds := evidence.Kinds(findings); !slices.Contains(kinds, "nan-density") || slices.Contains(kinds, "no-draws") {
				t.Errorf("%s: the findings are %q; want the NaNs, and no call for draws", name, kinds)
			}
		}
	}
}

// The narrow mode is too small for a ladder to find, so each chain stays with its start.
func TestChainsThatDisagree(t *testing.T) {
	posterior := evidence.Cube{N: 4, Half: 10}.With(evidence.NarrowAndWide(4, 0.01))
	cfg := chain.Config{Chains: 2, Warmup: 1000, Init: [][]float64{{3, 3, 3, 3}, {-4, -4, -4, -4}}}
	for _, cfg.MomentsOnly = range []bool{false, true} {
		res := run(t, posterior, tempering.Parallel{}, cfg)
		if _, _, err := tempering.LogZ(res); !errors.Is(err, tempering.ErrUnreliable) {
			t.Errorf("with MomentsOnly %t the error is %v", cfg.MomentsOnly, err)
		}
	}
}

// The narrow mode is too small to be found, until the chain is put on its slope.
func TestModeMetAfterWarmup(t *testing.T) {
	posterior, r := evidence.Cube{N: 4, Half: 10}.With(evidence.NarrowAndWide(4, 0.01)), rng.New(mctest.Seed(1))
	for x, want := range map[[4]float64]bool{{-4, -4, -4, -4}: true, {-4.03, -4.03, -3.97, -4.04}: true, {7, 7, -1, 3}: false} {
		k := run(t, posterior, tempering.Parallel{}, chain.Config{Chains: 1, Warmup: 1000, Draws: 200}).Kernel(0)
		state := chain.NewState(posterior)
		state.Set(x[:])
		if err := k.Step(state, r); err != nil {
			t.Fatal(err)
		}
		after, _ := tempering.ReportOf(k)
		if kinds := evidence.Kinds(after.Findings()); slices.Contains(kinds, "late-mode") != want {
			t.Errorf("after a visit to %g the findings are %q", x, kinds)
		}
	}
}

func TestWarmStartWithAnotherReference(t *testing.T) {
	long(t)
	density := normal(5, 1)
	for _, sds := range [][2]float64{{100, 2}, {2, 100}, {2, 0.8}} {
		start := mctest.Must(run(t, density, tempering.Parallel{Reference: normal(5, sds[0])}, chain.Config{Chains: 2, Warmup: 1000, Draws: 50}).WarmStart())
		for _, warmup := range []int{0, chain.NoWarmup} {
			res := run(t, density, tempering.Parallel{Reference: normal(5, sds[1])}, chain.Config{Chains: 2, Warmup: warmup, WarmStart: start})
			logZ, stdErr, err := tempering.LogZ(res)
			t.Logf("from sd %g to %g, with Warmup %d: %.3f ± %.3f, %q", sds[0], sds[1], warmup, logZ, stdErr, evidence.Kinds(findingsOf(res)))
			if warmup == 0 || err == nil { // without a warm-up the old ladder may not serve
				checkLogZ(t, res, 0, 0.5)
			}
		}
	}
}

func TestEvidenceOfNoDraws(t *testing.T) {
	res := run(t, zoo.StdNormal(1), tempering.Parallel{Reference: normal(1, 2)}, chain.Config{Chains: 1, Warmup: 50, Draws: 1, MomentsOnly: true})
	if logZ, _, err := tempering.LogZ(res); !math.IsNaN(logZ) || err == nil || !strings.Contains(err.Error(), "round trip") {
		t.Errorf("one step gives %g and the error %v", logZ, err)
	}
}
