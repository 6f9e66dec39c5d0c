package target_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// The hour of the day has a von Mises peak just after midnight, which the ends cut in two.
const peakHour = 0.2

var day = target.Bounds{0: target.Periodic(0, 24)}

func fromPeak(hour float64) float64 { return 2 * math.Pi * (hour - peakHour) / 24 }

func vonMises(kappa float64) target.Differentiable {
	return target.GradFunc(1, func(grad, x []float64) float64 {
		if x[0] < 0 || x[0] >= 24 {
			panic("out of bounds")
		}
		grad[0] = -kappa * math.Sin(fromPeak(x[0])) * 2 * math.Pi / 24
		return kappa * (math.Cos(fromPeak(x[0])) - 1)
	})
}

// overDay integrates h of the angle from the peak, times the density.
func overDay(kappa float64, h func(angle float64) float64) float64 {
	return quad.Fixed(func(a float64) float64 { return h(a) * math.Exp(kappa*(math.Cos(a)-1)) }, -math.Pi, math.Pi, 500, nil, 0) * 24 / (2 * math.Pi)
}

func one(float64) float64 { return 1 }

func TestPeriodicUnderEveryChain(t *testing.T) {
	methods := map[string]chain.Method{
		"NUTS": hmc.NUTS{}, "MALA": mh.MALA{}, "Auto": mh.Auto{}, "Metropolis": mh.Metropolis{}, "DRAM": mh.DRAM{},
		"slice": gibbs.Slice{}, "tempering": tempering.Parallel{},
	}
	for name, method := range methods {
		for _, kappa := range []float64{0.5, 8, 400} {
			if testing.Short() && kappa != 8 {
				continue
			}
			cfg := chain.Config{Seed: mctest.Seed(1), Until: chain.Until{ESS: 4000}, Draws: 1e6}
			res := mctest.Must(chain.Run(t.Context(), target.Bounded(vonMises(kappa), day), method, cfg))
			if s := res.Summary(); !s.OK() || len(s.Rows) != 1 {
				t.Errorf("%s at kappa %g:\n%s", name, kappa, s)
			}
			t.Log(name, kappa, len(res.Stats(0)), res.Gradients())
			for _, h := range []func(float64) float64{math.Sin, math.Cos} {
				mean, stdErr, _ := diagnostics.Expectation([][][]float64{res.Param(0)}, func(x []float64) float64 { return h(fromPeak(x[0])) })
				if want := overDay(kappa, h) / overDay(kappa, one); !(math.Abs(mean-want) < 4.5*stdErr) {
					t.Errorf("%s at kappa %g: a mean is %g ± %g, want %g", name, kappa, mean, stdErr, want)
				}
			}
		}
	}
}

func TestPeriodicKeepsTheMarginalLikelihood(t *testing.T) {
	const kappa = 8
	want := math.Log(overDay(kappa, one))
	posterior := target.Bounded(target.NewPosterior(target.FromQuantile(distuv.Uniform{Max: 24}), vonMises(kappa)), day)
	for _, c := range []struct {
		density target.LogDensity
		want    float64
	}{{target.Bounded(vonMises(kappa), day), want}, {posterior, want - math.Log(24)}} {
		res := mctest.Must(smc.Run(t.Context(), c.density, nil, smc.Config{Seed: mctest.Seed(1), Runs: 64, Particles: 200}))
		if logZ, stdErr := res.LogZ(); !(math.Abs(logZ-c.want) < 4.5*stdErr) || len(res.Findings()) > 0 {
			t.Errorf("log Z is %g ± %g, want %g; %v", logZ, stdErr, c.want, res.Notes())
		}
	}
}

// A slip in the ring moves no angle, and the marginal likelihood too little for a short run to show.
func TestPeriodicPriorIsNormalisedAndMatchesItsDraws(t *testing.T) {
	prior, _, _ := target.Split(target.Bounded(target.NewPosterior(target.FromQuantile(distuv.Uniform{Max: 24}), vonMises(1)), day))
	moment := func(power float64) float64 { // of the radius, on which alone the density depends
		return quad.Fixed(func(r float64) float64 {
			return 2 * math.Pi * math.Pow(r, 1+power) * math.Exp(prior.LogProb([]float64{0.6 * r, 0.8 * r}))
		}, 0, 4, 200, nil, 0)
	}
	mctest.Close(t, "the prior's integral", moment(0), 1, 1e-9)

	const draws = 20_000
	x, r, mean := make([]float64, 2), rng.New(mctest.Seed(1)), 0.0
	for range draws {
		prior.(target.Distribution).Draw(x, r)
		mean += math.Hypot(x[0], x[1]) / draws
	}
	mctest.Within(t, "the mean radius", mean, moment(1), math.Sqrt((moment(2)-moment(1)*moment(1))/draws))
}

func TestPeriodicGradientAndStart(t *testing.T) {
	inner := target.GradFunc(3, func(grad, x []float64) float64 {
		grad[0], grad[1], grad[2] = x[1]*math.Cos(x[0]), math.Sin(x[0])-1, -math.Pi*math.Sin(math.Pi*x[2])
		return x[1]*math.Sin(x[0]) - x[1] + math.Cos(math.Pi*x[2])
	})
	bounds := target.Bounds{0: target.Periodic(-math.Pi, math.Pi), 1: target.Positive(), 2: target.Periodic(3, 5)}
	density, r := target.Bounded(inner, bounds), rng.New(mctest.Seed(1))
	if got := target.Names(density); density.Dim() != 5 || !slices.Equal(got, target.Names(inner)) {
		t.Fatalf("it has %d coordinates and the names %v", density.Dim(), got)
	}
	for range 50 {
		want, got := []float64{6*r.Float64() - 3, r.ExpFloat64(), 3 + 2*r.Float64()}, make([]float64, 3)
		x := mctest.Must(bounds.Unconstrain([]float64{want[0] + 2*math.Pi*float64(r.IntN(5)-2), want[1], want[2]}))
		target.Natural(got, density, x)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("the start for %v stands for %v", want, got)
		}
		r.FillNorm(x)
		if err := target.CheckGradient(density, x); err != nil {
			t.Error(err)
		}
	}
	if got := density.LogProb(make([]float64, 5)); !math.IsInf(got, -1) {
		t.Errorf("the origin has no direction, and the log density %g", got)
	}
	for _, bad := range []target.Bound{target.Periodic(0, math.Inf(1)), target.Periodic(1, 1)} {
		if err := target.Validate(target.Bounded(inner, target.Bounds{0: bad})); !errors.Is(err, target.ErrInvalid) {
			t.Errorf("%v gave the error %v", bad, err)
		}
	}
}

func TestSummaryRemarksOnDrawsAcrossTheEnds(t *testing.T) {
	for _, c := range []struct {
		kappa, peak float64
		want        bool
	}{{400, 0, true}, {400, 0.4, true}, {2, 0, true}, {400, 12, false}, {2, 12, false}, {0, 0, false}} {
		density := target.Func(1, func(x []float64) float64 { return c.kappa * math.Cos(2*math.Pi*(x[0]-c.peak)/24) })
		s := mctest.Must(chain.Run(t.Context(), target.Bounded(density, day), mh.Auto{}, chain.Config{Seed: mctest.Seed(1)})).Summary()
		if strings.Contains(strings.Join(s.Remarks, " "), "across the ends") != c.want {
			t.Errorf("at kappa %g and the peak %g:\n%s", c.kappa, c.peak, s)
		}
	}
}

func TestStartWithoutTheAddedCoordinateIsToldTheCure(t *testing.T) {
	_, err := chain.Run(t.Context(), target.Bounded(vonMises(1), day), mh.Auto{}, chain.Config{Init: [][]float64{{6}}})
	if !errors.Is(err, chain.ErrInvalid) || !strings.Contains(err.Error(), "Unconstrain") {
		t.Errorf("the error is %v", err)
	}
}
