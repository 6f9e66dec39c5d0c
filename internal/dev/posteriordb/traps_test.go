package posteriordb

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// A chain that starts in a minor mode is 35 or more below the main one, whose typical
// set spans about 10. A few steps of warm-up cannot close that gap.
func TestNoChainStartsInATrap(t *testing.T) {
	floors := map[string]float64{"drive": -1925, "lynx": -160, "dose": -60}
	for _, p := range Traps() {
		t.Run(p.Name, func(t *testing.T) {
			cfg := chain.Config{Seed: mctest.Seed(1), Chains: 6, Warmup: 1, Draws: 1}
			res := mctest.Must(chain.Run(t.Context(), load(t, p), hmc.NUTS{}, cfg))
			for k := range res.Chains() {
				if logProb := res.Stats(k)[0].LogProb; logProb < floors[p.Name] {
					t.Errorf("chain %d starts at a log density of %.0f", k, logProb)
				}
			}
		})
	}
}

// A run takes seconds, so this needs ERGODIC_TRAP_SEEDS.
func TestTrapsAtTheDefaults(t *testing.T) {
	seeds, err := strconv.Atoi(os.Getenv("ERGODIC_TRAP_SEEDS"))
	if err != nil {
		t.Skip("set ERGODIC_TRAP_SEEDS to a number of seeds, such as 10")
	}
	const leastCleanShare = 0.85
	runs, clean := 0, 0
	for _, p := range Traps() {
		posterior := load(t, p)
		for seed := range uint64(seeds) {
			res := mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, chain.Config{Seed: mctest.Seed(seed)}))
			runs++
			if findings := res.Findings(); len(findings) > 0 {
				t.Logf("%s, seed %d: %s", p.Name, seed, findings[0].Problem)
				continue
			}
			clean++
			if err := errors.Join(p.Check(res), checkDoseTail(res)); err != nil {
				t.Errorf("seed %d is clean and wrong: %v", seed, err)
			}
		}
	}
	t.Logf("%d of %d runs are clean", clean, runs)
	if float64(clean) < leastCleanShare*float64(runs) {
		t.Fail()
	}
}

// V_m's tail is too long for moments, so its reference is the mean of its logarithm.
func checkDoseTail(res *chain.Result) error {
	const want, wantErr = -0.075, 0.003
	chains, err := res.ParamByName("log_V_m")
	if err != nil { // another posterior
		return nil
	}
	if got := diagnostics.Mean(chains); math.Abs(got-want) > mctest.Tolerance*math.Hypot(diagnostics.MCSEMean(chains), wantErr) {
		return fmt.Errorf("dose: the mean of log V_m is %.3g, want %.3g", got, want)
	}
	return nil
}
