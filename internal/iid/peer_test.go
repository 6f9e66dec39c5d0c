package iid_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/samplemv"
	"gonum.org/v1/gonum/stat/sampleuv"
)

// These benchmarks run both samplers beside gonum's, on the same gonum target.
// "same" gives both sides the same gonum proposal, and "own" gives ours the one
// from package target. gonum draws from PCG, the usual source of math/rand/v2.

const draws = 10_000

func pcg() rand.Source { return rand.NewPCG(1, 2) }

// race reports gonum's time over ours, from the fastest of alternating runs.
// Each side allocates its own output.
func race(b *testing.B, ours, gonum func()) {
	least := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for b.Loop() {
		for i, run := range [...]func(){ours, gonum} {
			start := time.Now()
			run()
			least[i] = min(least[i], time.Since(start))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(least[0])/draws, "ns/draw")
	b.ReportMetric(float64(least[1])/float64(least[0]), "x-gonum")
}

// A problem is one target and proposal, in the forms that both sides take.
type problem struct {
	name                  string
	target                target.LogDensity
	same, own             target.Distribution
	bound                 float64
	rejection, importance func() // gonum's
}

func univariate[T distuv.LogProber](name string, t T, proposal func(rand.Source) distuv.RandLogProber, own target.Distribution, bound float64) problem {
	reject := &sampleuv.Rejection{C: bound, Target: t, Proposal: proposal(pcg()), Src: pcg()}
	weigh := sampleuv.Importance{Target: t, Proposal: proposal(pcg())}
	return problem{
		name, target.Func(1, func(x []float64) float64 { return t.LogProb(x[0]) }), target.FromUnivariateSource(proposal), own, bound,
		func() { reject.Sample(make([]float64, draws)); mctest.Must(0, reject.Err()) },
		func() { weigh.SampleWeighted(make([]float64, draws), make([]float64, draws)) },
	}
}

func multivariate(name string, dim int, sd float64) problem {
	normal := func(sd float64, src rand.Source) *distmv.Normal {
		d, _ := distmv.NewNormal(make([]float64, dim), mat.NewDiagDense(dim, slices.Repeat([]float64{sd * sd}, dim)), src)
		return d
	}
	t, bound := normal(1, nil), 1.000001*math.Pow(sd, float64(dim))
	reject := &samplemv.Rejection{C: bound, Target: t, Proposal: normal(sd, pcg()), Src: pcg()}
	weigh := samplemv.Importance{Target: t, Proposal: normal(sd, pcg())}
	return problem{
		name, t, target.FromSource(func(src rand.Source) distmv.RandLogProber { return normal(sd, src) }), target.Normal(make([]float64, dim), sd), bound,
		func() { reject.Sample(mat.NewDense(draws, dim, nil)); mctest.Must(0, reject.Err()) },
		func() { weigh.SampleWeighted(mat.NewDense(draws, dim, nil), make([]float64, draws)) },
	}
}

func forEachProblem(b *testing.B, run func(b *testing.B, p problem, proposal target.Distribution)) {
	for _, p := range []problem{
		univariate("beta", distuv.Beta{Alpha: 2.7, Beta: 6.3},
			func(src rand.Source) distuv.RandLogProber { return distuv.Uniform{Max: 1, Src: src} },
			target.FromQuantile(distuv.Uniform{Max: 1}), 2.67),
		univariate("normal1", distuv.UnitNormal,
			func(src rand.Source) distuv.RandLogProber { return distuv.Normal{Sigma: 2, Src: src} },
			target.Normal([]float64{0}, 2), 2.000001),
		multivariate("normal2", 2, 1.5),
		multivariate("normal10", 10, 1.2),
	} {
		b.Run(p.name+"/same", func(b *testing.B) { run(b, p, p.same) })
		b.Run(p.name+"/own", func(b *testing.B) { run(b, p, p.own) })
	}
}

func BenchmarkRejectionAgainstGonum(b *testing.B) {
	forEachProblem(b, func(b *testing.B, p problem, proposal target.Distribution) {
		r, cfg := rng.New(1), rejection.Config{Draws: draws, LogBound: new(math.Log(p.bound))}
		race(b, func() { mctest.Must(rejection.Sample(b.Context(), p.target, proposal, r, cfg)) }, p.rejection)
	})
}

func BenchmarkImportanceAgainstGonum(b *testing.B) {
	forEachProblem(b, func(b *testing.B, p problem, proposal target.Distribution) {
		r, cfg := rng.New(1), importance.Config{Draws: draws}
		race(b, func() { mctest.Must(importance.Sample(b.Context(), p.target, proposal, r, cfg)) }, p.importance)
	})
}
