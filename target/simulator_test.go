package target_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

type simulation = func(outputs, x []float64) (float64, error)

var errSolver = errors.New("the solver gave up")

func posteriorOf(run simulation, outputs ...string) target.LogDensity {
	return target.WithNames(target.NewPosterior(target.Normal([]float64{0, 0}, 2), target.Simulator(2, run, outputs...)), "a", "b")
}

type outcome struct {
	draws    *mat.Dense
	findings []diagnostics.Finding
}

// drivers has each way to sample a posterior, in a short run.
func drivers(t *testing.T) map[string]func(target.LogDensity) (outcome, error) {
	seed := mctest.Seed(1)
	all := map[string]func(target.LogDensity) (outcome, error){
		"smc": func(d target.LogDensity) (outcome, error) {
			res, err := smc.Run(t.Context(), d, nil, smc.Config{Seed: seed, Particles: 50})
			if err != nil {
				return outcome{}, err
			}
			return outcome{res.Matrix(), res.Findings()}, nil
		},
		"importance": func(d target.LogDensity) (outcome, error) {
			res, err := importance.Sample(t.Context(), d, target.Normal([]float64{0, 0}, 2), rng.New(seed), importance.Config{Draws: 2000})
			if err != nil {
				return outcome{}, err
			}
			return outcome{res.Matrix(), res.Findings()}, nil
		},
	}
	for name, method := range map[string]chain.Method{
		"Auto": mh.Auto{}, "DRAM": mh.DRAM{}, "PCN": mh.PCN{}, "slice": gibbs.Slice{}, "tempering": tempering.Parallel{},
		"Gibbs": gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: mh.Metropolis{}}, {Coords: []int{1}, Method: gibbs.Slice{}}}},
	} {
		all[name] = func(d target.LogDensity) (outcome, error) {
			res, err := chain.Run(t.Context(), d, method, chain.Config{Seed: seed, Chains: 2, Draws: 300, Thin: 2})
			if err != nil {
				return outcome{}, err
			}
			return outcome{res.Matrix(), res.Findings()}, nil
		}
	}
	return all
}

func unitBowl(x []float64) float64 { return -(x[0]*x[0] + x[1]*x[1]) / 2 }

func failingAbove(limit float64, err error) simulation {
	return func(_, x []float64) (float64, error) {
		if x[0] > limit {
			return 0, err
		}
		return unitBowl(x), nil
	}
}

func TestFailureIsOutsideTheSupportAndReported(t *testing.T) {
	for name, run := range drivers(t) {
		got, err := run(posteriorOf(failingAbove(1, errSolver)))
		i := slices.IndexFunc(got.findings, func(f diagnostics.Finding) bool { return f.Kind == "failure" })
		if err != nil || i < 0 {
			t.Errorf("%s gave %v and %v", name, got.findings, err)
			continue
		}
		var count int
		var a, b float64
		_, err = fmt.Sscanf(got.findings[i].Problem, `The log density failed at %d points, which counted as outside the support. One error was "the solver gave up", at a = %g, b = %g`, &count, &a, &b)
		if count < 1 || a <= 1 {
			t.Errorf("%s says %q (%v)", name, got.findings[i].Problem, err)
		}
		if most := mat.Max(got.draws.ColView(0)); most > 1 && name != "importance" { // whose draws have weights
			t.Errorf("%s drew a = %g", name, most)
		}
	}
}

func TestFatalErrorEndsTheRun(t *testing.T) {
	for name, run := range drivers(t) {
		_, err := run(posteriorOf(failingAbove(1, fmt.Errorf("step 7: %w", target.Fatal(errSolver))), "peak"))
		if !errors.Is(err, errSolver) || errors.Is(err, chain.ErrPanic) || !strings.Contains(err.Error(), "step 7: the solver gave up, at a = ") {
			t.Errorf("%s gave the error %v", name, err)
		}
	}
}

func TestSimulatorThatAlwaysFailsSaysWhy(t *testing.T) {
	for name, run := range drivers(t) {
		if _, err := run(posteriorOf(failingAbove(math.Inf(-1), errSolver))); !errors.Is(err, errSolver) {
			t.Errorf("%s gave the error %v", name, err)
		}
	}
}

func TestFailureInWarmupAloneIsARemark(t *testing.T) {
	run := func(_, x []float64) (float64, error) {
		if x[0] > 30 {
			return 0, errSolver
		}
		return unitBowl(x), nil
	}
	res := mctest.Must(chain.Run(t.Context(), posteriorOf(run), mh.Metropolis{}, chain.Config{Seed: mctest.Seed(1), Init: [][]float64{{29.99, 0}}, Chains: 16, Draws: 4000}))
	if s := res.Summary(); !s.OK() || !strings.Contains(fmt.Sprint(s.Findings, s.Remarks), "the solver gave up") {
		t.Error(s)
	}
}

func TestFailureIsTheSameWithSpareWorkersAndFromACheckpoint(t *testing.T) {
	density := posteriorOf(func(outputs, x []float64) (float64, error) {
		time.Sleep(20 * time.Microsecond) // so that spare workers pay
		outputs[0] = x[0] * x[1]
		return failingAbove(1, errSolver)(nil, x)
	}, "product")
	cfg := chain.Config{Seed: mctest.Seed(1), Chains: 1, Warmup: 3, Draws: 100, Workers: 1}
	want := mctest.Must(chain.Run(t.Context(), density, mh.Auto{}, cfg))
	cfg.Workers, cfg.Checkpoint = 16, t.TempDir()
	for range 2 {
		if got := mctest.Must(chain.Run(t.Context(), density, mh.Auto{}, cfg)); got.String() != want.String() || !strings.Contains(got.String(), "failed at") {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestOutputsAreKeptWithoutAFurtherCall(t *testing.T) {
	var calls atomic.Int64
	simulate := func(outputs, x []float64) (float64, error) {
		calls.Add(1)
		if x[1] <= -50 || x[1] >= 50 {
			t.Errorf("it was called out of bounds, at %v", x)
		}
		if len(outputs) > 0 {
			outputs[0], outputs[1] = outputs[0]+x[0]+x[1], x[0]*x[1]
		}
		return unitBowl(x), nil
	}
	for name, run := range drivers(t) {
		var counts [2]int64
		var got outcome
		for i, outputs := range [][]string{nil, {"sum", "product"}} {
			density := target.Bounded(posteriorOf(simulate, outputs...), target.Bounds{1: target.Interval(-50, 50)})
			if name == "PCN" { // whose prior must stay normal
				density = posteriorOf(simulate, outputs...)
			}
			calls.Store(0)
			got = mctest.Must(run(density))
			counts[i] = calls.Load()
		}
		if counts[0] != counts[1] {
			t.Errorf("%s made %d calls without outputs, and %d with", name, counts[0], counts[1])
		}
		for i := range got.draws.RawMatrix().Rows {
			if v := got.draws.RawRowView(i); v[2] != v[0]+v[1] || v[3] != v[0]*v[1] {
				t.Fatalf("%s: draw %d is %v", name, i, v)
			}
		}
	}
}

func TestOutputsOutliveTheMemo(t *testing.T) {
	names := make([]string, 20_000)
	for i := range names {
		names[i] = fmt.Sprint("y", i)
	}
	calls := 0
	density := target.Simulator(1, func(outputs, x []float64) (float64, error) {
		calls++
		outputs[len(outputs)-1] = 2 * x[0]
		return 0, nil
	}, names...)
	const points = 600
	for i := range points {
		density.LogProb([]float64{float64(i)})
	}
	values := make([]float64, 1+len(names))
	for _, c := range []struct{ x, calls int }{{points - 1, points}, {points - 200, points}, {3, points + 1}, {3, points + 1}} {
		target.Natural(values, density, []float64{float64(c.x)})
		if got := values[len(names)]; got != float64(2*c.x) || calls != c.calls {
			t.Errorf("at %d the output is %g after %d calls, want %d calls", c.x, got, calls, c.calls)
		}
	}
}

func TestSimulatorNames(t *testing.T) {
	density := target.Simulator(2, failingAbove(1, errSolver), "peak")
	for want, d := range map[string]target.LogDensity{
		"x[1] x[2] peak": target.FiniteDiff(density), "a b peak": target.WithNames(density, "a", "b"), "a b top": target.WithNames(density, "a", "b", "top"),
		"x[1] x[2] peak depth": target.NewPosterior(density, target.Simulator(2, failingAbove(1, nil), "depth")),
	} {
		if got := strings.Join(target.Names(target.Clone(d)), " "); got != want {
			t.Errorf("the names are %s, want %s", got, want)
		}
	}
	for _, bad := range []target.LogDensity{target.WithNames(density, "a"), target.WithNames(density, "a", "peak"), target.Simulator(2, nil), target.Simulator(0, failingAbove(1, nil), "peak")} {
		if _, err := chain.Run(t.Context(), bad, hmc.NUTS{}, chain.Config{}); !errors.Is(err, target.ErrInvalid) {
			t.Errorf("the error is %v", err)
		}
	}
}

// mh.Auto's heavy tails reach where any simulator fails, and no draw is lost there.
func TestRemoteFailureIsARemark(t *testing.T) {
	for limit, harmless := range map[float64]bool{4: false, 12: true} {
		var failures atomic.Int64
		density := target.Simulator(2, func(_, x []float64) (float64, error) {
			if math.Hypot(x[0], x[1]) > limit {
				failures.Add(1)
				return 0, errSolver
			}
			return unitBowl(x), nil
		})
		res := mctest.Must(chain.Run(t.Context(), density, mh.Auto{}, chain.Config{Seed: mctest.Seed(1), Draws: 20_000}))
		kept := slices.ContainsFunc(res.Stats(0), func(s chain.Stats) bool { return s.NaNs > 0 })
		if s := res.Summary(); !kept || s.OK() != harmless || !strings.Contains(fmt.Sprint(s.Findings, s.Remarks), "the solver gave up") {
			t.Errorf("%d failures beyond %g gave\n%s", failures.Load(), limit, s)
		}
	}
}
