package optimise_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
	gonum "gonum.org/v1/gonum/optimize"
)

// A problem is a correlated normal whose coordinates have their own units and offsets.
type problem struct {
	standard   *zoo.Density
	rho        float64
	unit, mean []float64
}

// randomProblem takes units of up to 10^decades either way, and offsets of up to a million of them.
func randomProblem(r *rng.Rand, decades float64) problem {
	dim := 1 + r.IntN(12)
	p := problem{rho: 1 - math.Pow(10, -4*r.Float64())}
	p.standard = zoo.Correlated(p.rho, slices.Repeat([]float64{1}, dim)...)
	for i := range dim {
		p.unit = append(p.unit, math.Pow(10, decades*(2*r.Float64()-1)))
		p.mean = append(p.mean, p.unit[i]*r.NormFloat64()*math.Pow(10, 6*r.Float64()))
	}
	return p
}

func (p problem) logProbGrad(grad, x []float64) float64 {
	z := floats.SubTo(make([]float64, len(x)), x, p.mean)
	floats.Div(z, p.unit)
	logProb := p.standard.LogProbGrad(grad, z) - p.standard.LogProb(make([]float64, len(x)))
	floats.Div(grad, p.unit)
	return logProb
}

func (p problem) start(r *rng.Rand) []float64 {
	x := make([]float64, len(p.unit))
	r.FillNorm(x)
	return x
}

func (p problem) typical(logProb float64) bool { return logProb > -2*float64(len(p.unit))-10 }

func TestClimbAndVolumeInAnyUnits(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 300 {
		p := randomProblem(r, 30)
		end, _ := optimise.Climb(p.logProbGrad, optimise.At(p.logProbGrad, p.start(r)), r)
		if !p.typical(end.LogProb) {
			t.Errorf("the climb ends %.3g below the mode; rho is %g and the units are %.0e", -end.LogProb, p.rho, p.unit)
			continue
		}
		want := float64(len(p.unit)-1) * math.Log1p(-p.rho*p.rho) / 2
		for _, unit := range p.unit {
			want += math.Log(unit)
		}
		if got := optimise.Measure(p.logProbGrad, end, r).LogVolume(); math.Abs(got-want) > 0.01 {
			t.Errorf("the log volume is %g, want %g; rho is %g", got, want, p.rho)
		}
	}
}

func TestClimbLeavesATypicalPointAlone(t *testing.T) {
	d, r := zoo.Correlated(0.5, 1, 10, 100, 1), rng.New(mctest.Seed(2))
	if _, moved := optimise.Climb(d.LogProbGrad, optimise.At(d.LogProbGrad, []float64{0.5, -5, 20, 0.1}), r); moved {
		t.Error("it moved")
	}
}

// A Gamma(50, 1e4) has its mode near a wall, which every long step crosses.
func TestClimbStaysInTheSupport(t *testing.T) {
	for _, outside := range []float64{math.Inf(-1), math.Inf(1), math.NaN()} {
		f := func(grad, x []float64) float64 {
			if x[0] <= 0 {
				return outside
			}
			grad[0] = 49/x[0] - 1e4
			return 49*math.Log(x[0]) - 1e4*x[0]
		}
		r := rng.New(mctest.Seed(3))
		for _, start := range []float64{1e-20, 1, 1e6} {
			if end, _ := optimise.Climb(f, optimise.At(f, []float64{start}), r); math.Abs(end.X[0]-0.005) > 0.003 {
				t.Errorf("with %g outside, a climb from %g ends at %g", outside, start, end.X)
			}
		}
		if _, moved := optimise.Climb(f, optimise.At(f, []float64{-1}), r); moved {
			t.Errorf("with %g outside, a climb from there moved", outside)
		}
	}
}

func BenchmarkAgainstGonum(b *testing.B) {
	optimisers := map[string]func(f optimise.Func, x []float64, r *rng.Rand) float64{
		"Climb": func(f optimise.Func, x []float64, r *rng.Rand) float64 {
			end, _ := optimise.Climb(f, optimise.At(f, x), r)
			return end.LogProb
		},
		"gonum": func(f optimise.Func, x []float64, _ *rng.Rand) float64 {
			last := make([]float64, len(x)) // Minimize asks for a gradient only after the value
			res, _ := gonum.Minimize(gonum.Problem{
				Func: func(x []float64) float64 { return -f(last, x) },
				Grad: func(grad, _ []float64) { floats.ScaleTo(grad, -1, last) },
			}, x, &gonum.Settings{FuncEvaluations: 10_000}, &gonum.LBFGS{Linesearcher: &gonum.MoreThuente{}})
			return -res.F
		},
	}
	for units, decades := range map[string]float64{"alike": 0, "within 1e4": 4, "within 1e30": 30} {
		for name, climb := range optimisers {
			b.Run(units+"/"+name, func(b *testing.B) {
				r := rng.New(1)
				var solved, gradients float64
				for b.Loop() {
					p := randomProblem(r, decades)
					counted := func(grad, x []float64) float64 {
						gradients++
						return p.logProbGrad(grad, x)
					}
					if p.typical(climb(counted, p.start(r), r)) {
						solved++
					}
				}
				b.ReportMetric(solved/float64(b.N), "solved")
				b.ReportMetric(gradients/float64(b.N), "gradients")
				b.ReportMetric(float64(b.Elapsed())/gradients, "ns/gradient")
			})
		}
	}
}
