package variate_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

var inf = math.Inf(1)

func wiggly(x float64) float64 { return -x*x + math.Log(2+math.Sin(5*x)+math.Sin(2*x)) }

type continuous interface {
	LogProb(x float64) float64
	CDF(x float64) float64
}

// mixture has equal weights.
type mixture []continuous

func (m mixture) LogProb(x float64) float64 {
	top, sum := -inf, 0.0
	for _, part := range m {
		top = max(top, part.LogProb(x))
	}
	for _, part := range m {
		sum += math.Exp(part.LogProb(x) - top)
	}
	return top + math.Log(sum/float64(len(m)))
}

func (m mixture) CDF(x float64) (p float64) {
	for _, part := range m {
		p += part.CDF(x) / float64(len(m))
	}
	return p
}

func normal(mu, sigma float64) distuv.Normal { return distuv.Normal{Mu: mu, Sigma: sigma} }

// checkDensityInversion compares v with the exact CDF of a normalised density.
func checkDensityInversion(t *testing.T, name string, v *variate.DensityInversion, cdf func(float64) float64, tol float64) {
	t.Helper()
	worst := math.Abs(v.LogZ())
	for i := 0.5; i < 200; i++ {
		u := (1 - math.Cos(math.Pi*i/200)) / 2
		x := v.Quantile(u)
		worst = max(worst, math.Abs(cdf(x)-u), math.Abs(v.CDF(x)-u))
	}
	if !(worst <= tol) {
		t.Errorf("%s: the error in LogZ or the CDF is %.2g, above %g", name, worst, tol)
	}
}

func TestDensityInversionMatchesExactCDFs(t *testing.T) {
	for name, c := range map[string]struct {
		dist         continuous
		lower, upper float64
		hints        []float64
		tol          float64 // 1e-10 unless rounding allows no better
	}{
		"normal":             {normal(0, 1), -inf, inf, nil, 1e-10},
		"tiny":               {normal(0, 1e-40), -inf, inf, nil, 1e-10},
		"huge":               {normal(-3e40, 1e40), -inf, inf, nil, 1e-10},
		"narrow and far":     {normal(1e6, 1e-2), -inf, inf, nil, 1e-7},
		"close to an end":    {normal(1e-9, 1e-12), 0, inf, nil, 1e-10},
		"widest interval":    {normal(5, 2), -math.MaxFloat64, math.MaxFloat64, nil, 1e-10},
		"wide interval":      {normal(5, 2), -1e30, 1e50, nil, 1e-10},
		"half line, far end": {normal(5, 2), -inf, 1e9, nil, 1e-10},
		"Cauchy":             {distuv.StudentsT{Sigma: 1, Nu: 1}, -inf, inf, nil, 1e-10},
		"heavier than that":  {distuv.Pareto{Xm: 3, Alpha: 0.2}, 3, inf, nil, 1e-10},
		"log-normal":         {distuv.LogNormal{Sigma: 8}, 0, inf, nil, 1e-10},
		"kink":               {distuv.Laplace{Mu: 0.3, Scale: 2}, -inf, inf, nil, 1e-10},
		"edge not declared":  {distuv.Exponential{Rate: 3}, -inf, inf, nil, 1e-10},
		"small support":      {distuv.Uniform{Min: 5.1, Max: 5.3}, -inf, inf, nil, 1e-10},
		"pole":               {distuv.Gamma{Alpha: 0.5, Beta: 1}, 0, inf, nil, 1e-10},
		"steep pole":         {distuv.Gamma{Alpha: 0.05, Beta: 1}, 0, inf, nil, 1e-10},
		"two poles":          {distuv.Beta{Alpha: 0.5, Beta: 0.5}, 0, 1, nil, 1e-7},
		"large shape":        {distuv.Gamma{Alpha: 600, Beta: 1}, 0, inf, nil, 1e-10},
		"distant modes":      {mixture{normal(-40, 0.1), normal(0, 0.1), normal(3000, 1)}, -inf, inf, nil, 1e-10},
		"modes near zero":    {mixture{normal(0.112, 0.009), normal(0.34, 0.009)}, -inf, inf, nil, 1e-10},
		"modes far apart":    {mixture{normal(-3e11, 1e10), normal(4e10, 1e10)}, -inf, inf, nil, 1e-10},
		"a mode in a valley": {mixture{normal(-0.474, 0.013), normal(-0.123, 0.013)}, -inf, inf, nil, 1e-10},
		"heavy-tailed modes": {mixture{distuv.StudentsT{Mu: 2.7, Sigma: 0.8, Nu: 10}, distuv.StudentsT{Mu: 762, Sigma: 0.8, Nu: 10}}, -inf, inf, nil, 1e-10},
		"jumps and a gap":    {mixture{distuv.Uniform{Min: -1, Max: 0.3}, distuv.Uniform{Min: 0.1, Max: 1.1}, distuv.Uniform{Min: 3, Max: 7}}, -inf, inf, nil, 1e-9},
		"spike with a hint":  {mixture{normal(0, 1), normal(0.7, 1e-5)}, -inf, inf, []float64{math.NaN(), 0.7, inf}, 1e-10},
		"support by a hint":  {distuv.Uniform{Min: 1e6, Max: 1e6 + 1}, 0, inf, []float64{1e6 + 0.2}, 1e-7},
	} {
		calls := 0
		v, err := variate.NewDensityInversion(func(x float64) float64 {
			calls++
			if !(c.lower < x && x < c.upper) {
				t.Errorf("%s: called at %v", name, x)
			}
			return c.dist.LogProb(x)
		}, c.lower, c.upper, c.hints...)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		t.Logf("%s: %d calls", name, calls)
		checkDensityInversion(t, name, v, c.dist.CDF, c.tol)
	}
}

func TestDensityInversionFindsAnyLocationAndScale(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	var v variate.DensityInversion
	for range 100 {
		scale := math.Exp(10 * r.NormFloat64())
		centre := scale * r.NormFloat64() * math.Exp(8*r.Float64())
		for _, dist := range []continuous{
			normal(centre, scale),
			distuv.Laplace{Mu: centre, Scale: scale},
			distuv.StudentsT{Mu: centre, Sigma: scale, Nu: 3},
			mixture{normal(centre, scale), normal(centre+30*r.Float64()*scale, scale)},
		} {
			if err := v.Reset(dist.LogProb, -inf, inf); err != nil {
				t.Fatalf("%v: %v", dist, err)
			}
			checkDensityInversion(t, fmt.Sprintf("%T%v", dist, dist), &v, dist.CDF, 1e-9)
		}
	}
}

func TestWigglyDensity(t *testing.T) {
	for _, shift := range []float64{0, 1500, -1e5} {
		v := mctest.Must(variate.NewDensityInversion(func(x float64) float64 { return wiggly(x) + shift }, -inf, inf))
		mctest.Close(t, "Z", math.Exp(v.LogZ()-shift), 2*math.SqrtPi, 1e-10)
	}
	v := mctest.Must(variate.NewDensityInversion(wiggly, -inf, inf))
	draws := sample(t, v, 2)
	gof.Continuous(t, "draws", draws, gof.CDF(wiggly, -7, 7))
	checkMean(t, "mean", draws, func(x float64) float64 { return x }, 0.186353)
	checkMean(t, "variance", draws, func(x float64) float64 { return (x - 0.186353) * (x - 0.186353) }, 0.465273)

	if low, high := v.Quantile(0), v.Quantile(1); !(low < -4 && high > 4) || v.CDF(-inf) != 0 || v.CDF(inf) < 1-1e-14 {
		t.Errorf("the ends are %v and %v, and the CDF runs from %v to %v", low, high, v.CDF(-inf), v.CDF(inf))
	}
	allNaN(t, v.Quantile(-0.1), v.Quantile(math.NaN()), v.CDF(math.NaN()))
}

func TestDensityInversionBearsCancellationInTheFormula(t *testing.T) {
	dist, calls := normal(100, 1e-3), 0
	v := mctest.Must(variate.NewDensityInversion(func(x float64) float64 {
		calls++
		return -(1e6*x*x-2e8*x+1e10)/2 + dist.LogProb(100)
	}, -inf, inf))
	checkDensityInversion(t, "expanded square", v, dist.CDF, 1e-6)
	if calls > 50_000 {
		t.Errorf("%d calls", calls)
	}
}

func TestDensityInversionRebuildsWithoutAllocating(t *testing.T) {
	var v variate.DensityInversion
	r := rng.New(1)
	sweep := func() {
		for given := -1.0; given < 2; given += 0.25 {
			err := v.Reset(func(x float64) float64 { return -10 * (x*x - given) * (x*x - given) }, -inf, inf, given)
			if err != nil || math.IsNaN(v.Rand(r)) {
				t.Fatal(err)
			}
		}
	}
	sweep()
	if n := testing.AllocsPerRun(3, sweep); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestDensityInversionRefusesBadDensities(t *testing.T) {
	r := rng.New(1)
	flat := func(float64) float64 { return 0 }
	for name, c := range map[string]struct {
		logDensity   func(float64) float64
		lower, upper float64
		words        string
	}{
		"nil":              {nil, 0, 1, "nil"},
		"reversed":         {flat, 1, 0, "from 1 to 0"},
		"NaN end":          {flat, math.NaN(), 0, "from NaN"},
		"no room":          {flat, 1, 1 + 0x1p-52, "too narrow"},
		"flat":             {flat, 0, inf, "towards +Inf"},
		"rising":           {func(x float64) float64 { return -x }, -inf, 0, "towards -Inf"},
		"1/x tail":         {func(x float64) float64 { return -math.Log1p(x*x) / 2 }, 0, inf, "improper"},
		"1/x pole":         {func(x float64) float64 { return -math.Log(x) }, 0, 1, "towards 0"},
		"1/x² pole at 1":   {func(x float64) float64 { return -2 * math.Log(1-x) }, 0, 1, "towards 1"},
		"inner 1/x pole":   {func(x float64) float64 { return -math.Log(math.Abs(x)) }, -1, 1, "+Inf"},
		"1/(x log x) pole": {func(x float64) float64 { return -math.Log(-x * math.Log(x)) }, 0, 0.5, "towards 0"},
		"overflow":         {func(x float64) float64 { return math.Log(math.Exp(x)) - x*x }, -inf, inf, "+Inf"},
		"atom":             {func(x float64) float64 { return map[bool]float64{true: inf, false: -x * x}[x == 0] }, -inf, inf, "+Inf"},
		"no mass":          {func(float64) float64 { return math.NaN() }, -inf, inf, "hint"},
		"noise":            {func(float64) float64 { return r.Float64() }, 0, 1, "too rough"},
		"too sharp":        {normal(1e6+0.1, 1e-12).LogProb, -inf, inf, "too sharply"},
		"huge constant":    {func(x float64) float64 { return 1e17 - x*x }, -inf, inf, "constants"},
		"discrete":         {distuv.Poisson{Lambda: 3}.LogProb, -1, 15, "not continuous"},
	} {
		t.Run(name, func(t *testing.T) {
			v := mctest.Must(variate.NewDensityInversion(flat, 0, 1))
			mctest.Error(t, v.Reset(c.logDensity, c.lower, c.upper), variate.ErrInvalid, c.words)
			allNaN(t, v.Rand(r), v.CDF(0), v.LogZ())
			mctest.Error(t, variate.Fill(make([]float64, 1), v, r), variate.ErrInvalid, c.words)
		})
	}
}
