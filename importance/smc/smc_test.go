package smc_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/evidence"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func normal(dim int, sd float64) target.Distribution { return target.Normal(make([]float64, dim), sd) }

func run(tb testing.TB, density target.LogDensity, m chain.Method, cfg smc.Config) *smc.Result {
	tb.Helper()
	cfg.Seed = mctest.Seed(cfg.Seed)
	res, err := smc.Run(tb.Context(), density, m, cfg)
	if err != nil {
		tb.Fatal(err)
	}
	return res
}

func long(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	t.Parallel()
}

func positive(x []float64) float64 { return (1 + math.Copysign(1, x[0])) / 2 }

// fewRuns widens an error from 16 runs, so that Student's t exceeds the tolerance
// about as rarely as a normal does.
const fewRuns = 1.4

func checkMean(t *testing.T, res *smc.Result, name string, h func([]float64) float64, want, mostErr float64) {
	t.Helper()
	mean, stdErr, err := res.Mean(h)
	mctest.Within(t, name, mean, want, fewRuns*stdErr)
	if err != nil || stdErr > mostErr {
		t.Errorf("%s has the standard error %.2g and the error %v; want under %.2g", name, stdErr, err, mostErr)
	}
}

func checkLogZ(t *testing.T, res *smc.Result, want, most float64) {
	t.Helper()
	logZ, stdErr := res.LogZ()
	t.Logf("log Z is off by %.3f ± %.3f", logZ-want, stdErr)
	mctest.Within(t, "log Z", logZ, want, fewRuns*stdErr)
	if math.Abs(logZ-want) > most || len(res.Notes()) > 0 {
		t.Errorf("log Z = %.3f with the notes %q, want %.3f within %g", logZ, res.Notes(), want, most)
	}
}

func TestWeightsOfTwoModes(t *testing.T) {
	long(t)
	res := run(t, zoo.TwoModes(10), nil, smc.Config{Reference: normal(10, 10)})
	checkMean(t, res, "the narrow mode's weight", positive, 0.7, 0.007)
	checkLogZ(t, res, 0, 0.15)
}

func TestTwoSquares(t *testing.T) {
	long(t)
	byCoordinate := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}}, {Coords: []int{1}}}}
	for _, m := range []chain.Method{mh.Metropolis{}, byCoordinate} {
		_, noJumps := m.(gibbs.Sampler)
		res := run(t, zoo.TwoSquares(), m, smc.Config{Reference: target.Normal([]float64{0.5, 0.5}, 1), NoJumps: noJumps})
		checkMean(t, res, "the upper square's weight", positive, 0.5, 0.015)
		checkLogZ(t, res, math.Ln2, 0.1)
	}
}

func TestBanana(t *testing.T) {
	long(t)
	banana := zoo.Banana()
	res := run(t, banana, nil, smc.Config{Reference: normal(2, 2), Particles: 2500})
	checkLogZ(t, res, banana.LogZ, 0.1)
	for i, mean := range banana.Mean {
		variance := banana.Variance[i]
		checkMean(t, res, "a mean", func(x []float64) float64 { return x[i] }, mean, 0.01*math.Sqrt(variance))
		checkMean(t, res, "a variance", func(x []float64) float64 { return (x[i] - mean) * (x[i] - mean) }, variance, 0.01*variance)
		mctest.Within(t, "the mean of the draws", stat.Mean(res.Param(i), nil), mean, 1.3*math.Sqrt(variance/float64(res.Len())))
	}
}

func TestEvidenceOfAModel(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	posterior, logZ, mean := evidence.Regression()
	res := run(t, posterior, nil, smc.Config{})
	checkLogZ(t, res, logZ, 0.1)
	for i, want := range mean {
		checkMean(t, res, res.Names()[i], func(x []float64) float64 { return x[i] }, want, 0.004)
	}
}

func TestBoxIsTheReference(t *testing.T) {
	long(t)
	likelihood, logZ := evidence.Boxed()
	checkLogZ(t, run(t, likelihood, nil, smc.Config{Particles: 250}), logZ, 0.15)
	flat := target.Bounded(target.Func(1, func([]float64) float64 { return 0 }), target.Bounds{0: target.Interval(7, 10)})
	logZ, _ = run(t, flat, nil, smc.Config{Particles: 10}).LogZ()
	mctest.Close(t, "the log integral of 1 over (7, 10)", logZ, math.Log(3), 1e-12)
}

func TestStatedErrorOfLogZ(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	banana := zoo.Banana()
	evidence.Calibrated(t, 80, banana.LogZ, 2.13, func(seed uint64) (float64, float64) {
		return mctest.Must(smc.Run(t.Context(), banana, nil, smc.Config{Reference: normal(2, 1), Particles: 40, Seed: seed})).LogZ()
	})
}

func TestMovesFollowTheMethod(t *testing.T) {
	long(t)
	ones, moves := slices.Repeat([]float64{1}, 5), []int{}
	posterior := target.NewPosterior(normal(5, 1), target.Normal(ones, 0.5))
	for _, m := range []chain.Method{nil, mh.Metropolis{}, mh.MALA{}, mh.PCN{}} {
		res := run(t, posterior, m, smc.Config{Particles: 150, NoJumps: true})
		checkLogZ(t, res, normal(5, math.Hypot(1, 0.5)).LogProb(ones), 0.2)
		checkMean(t, res, "x", func(x []float64) float64 { return x[0] }, 0.8, 0.02)
		moves = append(moves, res.Stages()[len(res.Stages())-1].Moves)
	}
	if nuts, walk := moves[0], moves[1]; walk < 2*nuts {
		t.Errorf("the moves are %v; a walk needs far more than NUTS", moves)
	}
}

// The count x is 0 to 9 with equal odds, and the likelihood is x+1.
type digit struct{}

func (digit) Dim() int                        { return 1 }
func (digit) LogProb([]float64) float64       { return -math.Ln10 }
func (digit) Draw(dst []float64, r *rng.Rand) { dst[0] = float64(r.IntN(10)) }

func TestDiscreteTargetGetsNoJumps(t *testing.T) {
	likelihood := target.Func(1, func(x []float64) float64 {
		if x[0] != math.Floor(x[0]) {
			t.Errorf("the likelihood was called at %g", x[0])
		}
		return math.Log(x[0] + 1)
	})
	res := run(t, target.NewPosterior(digit{}, likelihood), gibbs.Discrete{Min: 0, Max: 9}, smc.Config{Particles: 200})
	checkLogZ(t, res, math.Log(5.5), 0.05)
}

func TestRunsWithoutAParticleCountAsZero(t *testing.T) {
	tail := target.Func(1, func(x []float64) float64 { return math.Log(positive([]float64{x[0] - 2})) })
	res := run(t, target.NewPosterior(normal(1, 1), tail), nil, smc.Config{Particles: 20, Runs: 500})
	logZ, stdErr := res.LogZ()
	mctest.Within(t, "log P(x > 2)", logZ, math.Log(math.Erfc(math.Sqrt2)/2), stdErr)
	if notes := res.Notes(); len(notes) != 1 || slices.Min(res.Param(0)) < 2 {
		t.Errorf("the notes are %q and the least draw %g; want that the runs disagree, and above 2", notes, slices.Min(res.Param(0)))
	}
}

// unsaved hides a kernel's MarshalBinary.
type unsaved struct{ chain.Adapter }

func (unsaved) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k, err := mh.Metropolis{}.NewKernel(t)
	return unsaved{k.(chain.Adapter)}, err
}

func TestWorkersChangeNothing(t *testing.T) {
	m := model.New()
	m.Observe("y", []float64{1.2, 0.4, 2.1}, model.Normal(m.Param("mu", model.Normal(0, 2)), m.Param("sigma", model.Exponential(1))))
	posterior := mctest.Must(m.Build())
	for _, method := range []chain.Method{nil, mh.MALA{}, unsaved{}, gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}}, {Coords: []int{1}}}}} {
		cfg := smc.Config{Particles: 70, Runs: 5, Workers: 1}
		want := run(t, posterior, method, cfg)
		cfg.Workers = 4
		if !reflect.DeepEqual(run(t, posterior, method, cfg), want) {
			t.Errorf("with %T, four workers give another result than one", method)
		}
		cfg.Seed = 1
		if reflect.DeepEqual(run(t, posterior, method, cfg).Param(0), want.Param(0)) {
			t.Errorf("with %T, another seed gives the same draws", method)
		}
		sigma := mctest.Must(want.ParamByName("sigma"))
		if len(sigma) != 350 || slices.Min(sigma) <= 0 || !slices.Equal(sigma, mat.Col(nil, 1, want.Matrix())) || want.Param(2) != nil {
			t.Errorf("with %T, the draws of sigma are not 350 positive ones, the same by name and in the matrix", method)
		}
	}
}

func TestStagesRiseToOne(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 8 {
		dim, sd := 1+r.IntN(3), math.Exp(-8*r.Float64())
		cfg := smc.Config{Reference: normal(dim, 1), Particles: 50, Runs: 2 + r.IntN(4), Moves: 1 + r.IntN(3), TargetESS: 0.3 + 0.5*r.Float64()}
		beta := 0.0
		for _, stage := range run(t, normal(dim, sd), nil, cfg).Stages() {
			if stage.Beta <= beta || stage.Moves != cfg.Moves {
				t.Errorf("with %+v, the stage %+v follows β = %g", cfg, stage, beta)
			}
			beta = stage.Beta
		}
		mctest.Close(t, "the last β", beta, 1, 0)
	}
}

// BenchmarkJumps reports the work for a precise evidence, as the variance times the
// seconds, with the jumps and without.
func BenchmarkJumps(b *testing.B) {
	posterior, _, _ := evidence.Regression()
	for name, noJumps := range map[string]bool{"with": false, "without": true} {
		b.Run(name, func(b *testing.B) {
			variance, seed := 0.0, uint64(0)
			for b.Loop() {
				seed++
				_, stdErr := run(b, posterior, nil, smc.Config{Particles: 200, NoJumps: noJumps, Seed: seed}).LogZ()
				variance += stdErr * stdErr
			}
			b.ReportMetric(variance*b.Elapsed().Seconds()/float64(seed*seed), "variance·s")
		})
	}
}
