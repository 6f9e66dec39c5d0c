package chaintest_test

import (
	"errors"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// The samplers are right but awkward: slow, heavy-tailed or discrete.
func TestFalseAlarmsAreNoMoreFrequentThanStated(t *testing.T) {
	if testing.Short() {
		t.Skip("many runs")
	}
	const runs, rate = 100, 0.1
	ctx, cauchy, slow := t.Context(), fromZoo(zoo.StudentT(1)), metropolis(proposal.Gaussian(0.5))
	for name, test := range map[string]func(cfg chaintest.Config) error{
		"heavy tails": func(cfg chaintest.Config) error {
			return chaintest.Invariance(ctx, cauchy.target, cauchy.exact, slow, cfg)
		},
		"discrete": func(cfg chaintest.Config) error {
			return chaintest.Invariance(ctx, labelled.target, labelled.exact, blocks(on(gibbs.Discrete{Max: 2}, 0), on(slow, 1)), cfg)
		},
		"Geweke": func(cfg chaintest.Config) error { return chaintest.Geweke(ctx, byDensity(1, always(slow)), cfg) },
		"Calibration": func(cfg chaintest.Config) error {
			cfg.Steps = 5 // strongly autocorrelated draws
			return chaintest.Calibration(ctx, byDensity(1, always(slow)), cfg)
		},
	} {
		alarms := 0
		for run := range uint64(runs) {
			err := test(chaintest.Config{Seed: mctest.Seed(run), Trials: 200, Warmup: 60, FalseAlarm: rate})
			if errors.Is(err, chaintest.ErrBiased) {
				alarms++
			} else if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if limit := runs*rate + 2*math.Sqrt(runs*rate); float64(alarms) > limit {
			t.Errorf("%s: %d false alarms in %d runs at a rate of %g", name, alarms, runs, rate)
		}
	}
}
