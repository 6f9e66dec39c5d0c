package mh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestKnownRatesAndMoments(t *testing.T) {
	skipIfShort(t)
	wide := target.FromUnivariateSource(func(src rand.Source) distuv.RandLogProber { return distuv.Normal{Sigma: 2, Src: src} })
	for _, c := range []struct {
		name     string
		density  *zoo.Density
		proposal proposal.Proposal
		thin     int
		rate     float64
	}{
		{"normal at 2.4", zoo.StdNormal(1), proposal.Gaussian(2.4), 10, 0.442284},
		{"normal at 0.5", zoo.StdNormal(1), proposal.Gaussian(0.5), 30, 2 / math.Pi * math.Atan(2/0.5)},
		{"hit and run on a line", zoo.StdNormal(1), proposal.HitAndRun(2.4), 10, 0.442284},
		{"banana at 0.1", zoo.Banana(), proposal.Gaussian(0.1), 450, 0.783},
		{"banana at 0.5", zoo.Banana(), proposal.Gaussian(0.5), 40, 0.331},
		{"banana at 2", zoo.Banana(), proposal.Gaussian(2), 60, 0.0557},
		{"wiggly", zoo.Wiggly(), proposal.Uniform(2), 10, 0},
		{"exponential power", zoo.ExpPower(1.5), proposal.StudentT(4, 2), 16, 0},
		{"exponential", zoo.Exponential(), proposal.Multiplicative(2), 24, 0},
		{"independent by quantile", zoo.StdNormal(1), proposal.Independent(target.FromQuantile(distuv.Normal{Sigma: 2})), 6, 0.590334},
		{"independent by source", zoo.StdNormal(1), proposal.Independent(wide), 6, 0.590334},
	} {
		t.Run(c.name, func(t *testing.T) {
			draws := 16000
			if c.density.Name == "exponential" {
				draws = 32000 // its variance is hard to estimate
			}
			res := sample(t, c.density, Metropolis{Proposal: c.proposal}, chain.Config{Seed: 2, Draws: draws, Thin: c.thin})
			moments.Check(t, res, c.density.Mean, c.density.Variance)
			if c.rate != 0 {
				checkRate(t, res, c.rate)
			}
		})
	}
}

// Redrawing a candidate that falls outside would thin the edges to about 0.08.
func TestCandidatesOutsideTheSupportAreRejected(t *testing.T) {
	skipIfShort(t)
	for _, outside := range []float64{math.Inf(-1), math.NaN()} {
		uniform := target.Func(1, func(x []float64) float64 {
			if x[0] < 0 || x[0] > 1 {
				return outside
			}
			return 0
		})
		res := sample(t, uniform, Metropolis{Proposal: proposal.Gaussian(0.2)}, chain.Config{Seed: 3, Draws: 130000, Thin: 8})
		nearEdge := moments.Map(res.Param(0), func(x float64) float64 { return max(0, math.Copysign(1, 0.1-x)) })
		moments.Mean(t, "P(x < 0.1)", nearEdge, 0.1, 0.1*moments.Bias)
		if counted := res.NaNs() > 0; counted != math.IsNaN(outside) {
			t.Errorf("with %g outside, the run counts %d NaNs", outside, res.NaNs())
		}
	}
}

func TestAGivenProposalIsNeverRetuned(t *testing.T) {
	res := sample(t, zoo.StdNormal(3), Metropolis{Proposal: proposal.Gaussian(50)}, chain.Config{Draws: 10})
	if _, adapts := res.Kernel(0).(chain.Adapter); adapts || res.Stats(0)[9].StepSize != 50 {
		t.Errorf("the scale is %g, and the kernel adapts: %t", res.Stats(0)[9].StepSize, adapts)
	}
}

func TestTuningReachesItsRate(t *testing.T) {
	tuned := func(scale, rate float64) chain.Method {
		return Metropolis{Proposal: proposal.Gaussian(scale), TuneScale: true, TargetAccept: rate}
	}
	for _, c := range []struct {
		method chain.Method
		dim    int
		rate   float64
	}{
		{tuned(1e-9, 0), 1, 0.44}, {tuned(1e9, 0), 1, 0.44}, {tuned(1, 0), 20, 0.234}, {tuned(1, 0.7), 3, 0.7},
		{Metropolis{}, 1, 0.44}, {Metropolis{}, 8, 0.234}, {Metropolis{TargetAccept: 0.1}, 2, 0.1},
		{MALA{}, 1, 0.574}, {MALA{}, 8, 0.574}, {SingleComponent{TargetAccept: 0.6}, 2, 0.6},
	} {
		const runs = 8
		mean := 0.0
		for run := range runs {
			w := newWalker(t, zoo.StdNormal(c.dim), c.method)
			w.rand = rng.Stream(mctest.Seed(4), uint64(run))
			w.warmUp(6000)
			mean += w.meanAccept(3000) / runs
		}
		// A tuned rate, as measured here, has a standard deviation of under 0.02.
		mctest.Within(t, fmt.Sprintf("the rate of %T on %d coordinates", c.method, c.dim), mean, c.rate, 0.02/math.Sqrt(runs))
	}
}

// countingWalk is a user's proposal with state and a scale, that saves neither.
type countingWalk struct {
	scale float64
	calls int
}

func (p *countingWalk) Propose(dst, x []float64, r *rng.Rand) float64 {
	p.calls++
	dst[0] = x[0] + p.scale*r.NormFloat64()
	return 0
}

func (p *countingWalk) Clone(int) (proposal.Proposal, error) {
	return &countingWalk{scale: p.scale}, nil
}
func (p *countingWalk) Scale() float64         { return p.scale }
func (p *countingWalk) SetScale(scale float64) { p.scale = scale }

func TestAUsersProposalIsClonedAndTuned(t *testing.T) {
	original := &countingWalk{scale: 1000}
	method := Metropolis{Proposal: original, TuneScale: true}
	res := sample(t, zoo.StdNormal(1), method, chain.Config{Draws: 1})
	tuned := res.Stats(0)[0].StepSize
	if *original != (countingWalk{scale: 1000}) || tuned < 1.8 || tuned > 3.2 {
		t.Errorf("the original is %+v, and the clone's scale %g; want it untouched, and about 2.4", *original, tuned)
	}
	w := newWalker(t, zoo.StdNormal(1), method)
	restore(t, w.kernel, res.Kernel(0))
	w.step(1)
	if w.stats.StepSize != tuned {
		t.Errorf("the restored scale is %g, want %g", w.stats.StepSize, tuned)
	}
}
