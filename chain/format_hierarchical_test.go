package chain_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/target/model"
)

// Version 1 was written by a kernel that knew no effects, and version 2 holds a learned
// parameterisation. Each has a checkpoint from step 130 of warm-up, and a warm start.
func TestFixturesOfAHierarchicalModelGoOnRightly(t *testing.T) {
	m := model.New()
	mu, tau := m.Param("mu", model.Normal(0, 5)), m.Param("tau", model.HalfCauchy(5))
	theta := model.Add(mu, model.Mul(tau, m.Vector("z", 8, model.Normal(0, 1))))
	m.Observe("y", []float64{28, 8, -3, 7, -1, 1, 18, 12}, model.Normal(theta, []float64{15, 10, 16, 11, 9, 11, 10, 18}))
	schools := mctest.Must(m.Build())
	const meanTau = 3.598 // by quadrature over mu and tau

	dir, cfg := filepath.Join("testdata", "hierarchical"), chain.Config{Chains: 1, Warmup: 300, Draws: 4000}
	if newest := filepath.Join(dir, versions[len(versions)-1]); *update && len(contents(newest, "*")) == 0 {
		must(t, os.MkdirAll(newest, 0o777))
		stopped := cfg
		stopped.Checkpoint = t.TempDir()
		runFor(t, 130, schools, hmc.NUTS{}, stopped)
		must(t, os.WriteFile(filepath.Join(newest, "checkpoint"), []byte(contents(stopped.Checkpoint, "*")["chain-0.checkpoint"]), 0o666))
		start := mctest.Must(mctest.Must(chain.Run(t.Context(), schools, hmc.NUTS{}, cfg)).WarmStart())
		must(t, os.WriteFile(filepath.Join(newest, "warm-start"), mctest.Must(start.MarshalBinary()), 0o666))
	}
	for _, version := range versions {
		stored := contents(filepath.Join(dir, version), "*")
		resumed := cfg
		resumed.Checkpoint = folderWith(t, map[string]string{"chain-0.checkpoint": stored["checkpoint"]})
		res := runFor(t, 170+3000, schools, hmc.NUTS{}, resumed)
		if draws := len(res.Stats(0)); draws != 3000 {
			t.Errorf("%s: got %d draws, want 3000", version, draws)
		}
		moments.Mean(t, version+": tau after the checkpoint", res.Param(1), meanTau, math.Inf(1))

		var start chain.WarmStart
		must(t, start.UnmarshalBinary([]byte(stored["warm-start"])))
		res = mctest.Must(chain.Run(t.Context(), schools, hmc.NUTS{}, chain.Config{WarmStart: &start, Warmup: chain.NoWarmup, Draws: 3000}))
		moments.Mean(t, version+": tau after the warm start", res.Param(1), meanTau, math.Inf(1))
	}
}
