package diagnostics

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// replicates collects estimates from independent runs.
type replicates map[string][]float64

func (r replicates) add(name string, v float64) { r[name] = append(r[name], v) }

// check compares their mean with want, after allowing a relative bias, which an
// estimate of an autocorrelation time has at any finite length.
func (r replicates) check(t *testing.T, name string, want, bias float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(r[name], nil)
	mctest.Within(t, name, mean, want, sd/math.Sqrt(float64(len(r[name])))+bias*math.Abs(want)/mctest.Tolerance)
}

func TestAutoregressionHasItsKnownAnswers(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	const chains, draws = 2, 20_000
	r := random(1)
	for _, rho := range []float64{-0.3, 0.6} {
		t.Run(fmt.Sprint(rho), func(t *testing.T) {
			got := replicates{}
			for range 40 {
				x := ar1(chains, draws, rho, r)
				got.add("variance", Autocovariance(x[0], LagConfig{MaxLag: 1})[0])
				got.add("lag 2", Autocorrelation(x[0], LagConfig{MaxLag: 2})[2])
				got.add("asymptotic variance", AsymptoticVariance(x))
				got.add("correlation length", CorrelationLength(x))
				got.add("bulk ESS/n", ESSBulk(x)/(chains*draws))
				got.add("batch means", MCSEBatch(x, 0))
			}
			got.check(t, "variance", 1/(1-rho*rho), 0)
			got.check(t, "lag 2", rho*rho, 0)
			got.check(t, "asymptotic variance", 1/(1-rho)/(1-rho), 0.01)
			got.check(t, "correlation length", (1+rho)/(1-rho), 0.01)
			got.check(t, "bulk ESS/n", (1-rho)/(1+rho), 0.01)
			got.check(t, "batch means", 1/(1-rho)/math.Sqrt(chains*draws), 0.01)
		})
	}
}

// Errors divided by their claimed standard errors must have a mean square of 1.
func TestStandardErrorsAreCalibrated(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	const rho = 0.5
	r, sd, got := random(2), 1/math.Sqrt(1-rho*rho), replicates{}
	for range 600 {
		x := ar1(1, 2000, rho, r)
		for name, z := range map[string]float64{
			"mean":     Mean(x) / MCSEMean(x),
			"sd":       (SD(x) - sd) / MCSESD(x),
			"quantile": (Quantile(x, 0.7) - sd*distuv.UnitNormal.Quantile(0.7)) / MCSEQuantile(x, 0.7),
			"Geweke":   mctest.Must(Geweke(x[0], GewekeConfig{First: 0.3})),
		} {
			got.add(name, z*z)
		}
	}
	for name := range got {
		got.check(t, name, 1, 0.05)
	}
}

func TestOnlySplitRHatSeesChainsThatCross(t *testing.T) {
	r := random(3)
	x := build(2, 500, func(c, t int) float64 { return float64((2*c-1)*(t-250))/50 + r.NormFloat64() })
	classic, split := GelmanRubin(x, GelmanRubinConfig{}), GelmanRubin(x, GelmanRubinConfig{Split: true})
	if !(classic < 1.01 && split > 1.5 && RHat(x) > 1.5) {
		t.Errorf("classic %g, split %g, rank-normalised %g; want only the first near 1", classic, split, RHat(x))
	}
}

func TestGewekeSeesAShortWarmup(t *testing.T) {
	x := ar1(1, 2000, 0.3, random(4))[0]
	for i := range 400 {
		x[i] += 1.5
	}
	if z := mctest.Must(Geweke(x, GewekeConfig{})); !(z > 4) {
		t.Errorf("z = %g, want it far above 0", z)
	}
}

func TestSmallCasesByHand(t *testing.T) {
	const tol = 1e-12
	x := []float64{1, 2, 3, 6} // less the mean: -2, -1, 0, 3
	sameAs(t, "autocovariance", []float64{14.0 / 4, 2.0 / 4, -3.0 / 4, -6.0 / 4}, tol, Autocovariance(x, LagConfig{MaxLag: 9})...)
	sameAs(t, "adjusted", []float64{1, 2.0 / 3 / 3.5, -3.0 / 2 / 3.5}, tol, Autocorrelation(x, LagConfig{MaxLag: 2, Adjusted: true})...)
	sameAs(t, "constant", []float64{math.NaN(), math.NaN()}, 0, Autocorrelation([]float64{0.1, 0.1}, LagConfig{})...)
	sameAs(t, "infinite", []float64{math.NaN(), math.NaN()}, 0, Autocovariance([]float64{0, math.Inf(1)}, LagConfig{})...)
	sameAs(t, "empty", nil, 0, Autocorrelation(nil, LagConfig{})...)
	sameAs(t, "running mean", []float64{1, 1.5, 2, 3}, tol, RunningMean(x)...)
	sameAs(t, "E-BFMI", []float64{11.0 / 14, math.NaN(), math.NaN()}, tol, EBFMI(x), EBFMI(nil), EBFMI([]float64{2, 2}))
	sameAs(t, "acceptance", []float64{3.0 / 6, math.NaN(), math.NaN()}, tol,
		AcceptanceRate([][]float64{{1, 1, 2, 2}, {2, 3, 3, 4}}), AcceptanceRate([][]float64{{1}}), AcceptanceRate([][]float64{{1, math.NaN()}}))

	two := [][]float64{{1, 2, 3}, {3, 4, 5}} // W = 1, B/n = 2
	sameAs(t, "Gelman-Rubin", []float64{math.Sqrt(2.0/3 + 2), math.Sqrt(2.0/3 + 3)}, tol,
		GelmanRubin(two, GelmanRubinConfig{}), GelmanRubin(two, GelmanRubinConfig{Corrected: true}))

	thinned := mctest.Must(Thin([][]float64{{0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 2}}, 1, 3))
	if !slices.Equal(thinned[0], []float64{1, 4, 7}) || !slices.Equal(thinned[1], []float64{1}) {
		t.Errorf("Thin gives %v", thinned)
	}
}

func TestHDIOfAnExponentialStartsAtZero(t *testing.T) {
	const n = 50_000
	r := random(5)
	lo, hi := HDI(build(2, n/2, func(_, _ int) float64 { return r.ExpFloat64() }), 0.9)
	mctest.Close(t, "lower end", lo, 0, 0.002)
	mctest.Within(t, "upper end", hi, math.Log(10), math.Sqrt(0.9*0.1/n)/0.1)
}

func TestCovarianceAndExpectation(t *testing.T) {
	const n = 100_000
	r := random(6)
	x := ar1(4, n/4, 0, r)
	params := [][][]float64{x, mapped(x, func(v float64) float64 { return 5 + 2*v + r.NormFloat64() })}
	cov := mctest.Must(Covariance(params))
	mctest.Within(t, "Var x", cov.At(0, 0), 1, math.Sqrt(2.0/n))
	mctest.Within(t, "Cov(x, y)", cov.At(1, 0), 2, math.Sqrt(9.0/n))
	mctest.Close(t, "Var y", cov.At(1, 1), math.Pow(SD(params[1]), 2), 1e-10)

	mean, stdErr, err := Expectation(params, func(x []float64) float64 { return x[0] * (x[1] - 5) })
	if err != nil {
		t.Fatal(err)
	}
	mctest.Within(t, "E x(y-5)", mean, 2, stdErr)
	mctest.Close(t, "its error", stdErr/math.Sqrt(9.0/n), 1, 0.06)
}

func TestBadArgumentsAreNamed(t *testing.T) {
	x := [][]float64{{1, 2, 3}}
	_, err := Thin(x, 3, 1)
	mctest.Error(t, err, ErrInvalid, "burnIn of 3", "chain 0")
	_, err = Thin(x, 0, 0)
	mctest.Error(t, err, ErrInvalid, "every is 0")
	_, err = Thin(x, -1, 1)
	mctest.Error(t, err, ErrInvalid, "burnIn is -1")
	for _, cfg := range []GewekeConfig{{First: 0.6}, {Last: -1}, {First: math.NaN()}} {
		_, err = Geweke(x[0], cfg)
		mctest.Error(t, err, ErrInvalid, "First", "Last")
	}
	_, err = Covariance(nil)
	mctest.Error(t, err, ErrInvalid, "0 draws")
	_, err = Covariance([][][]float64{x, {{1, 2}}})
	mctest.Error(t, err, ErrInvalid, "x[2]", "2 draws")
	_, _, err = Expectation([][][]float64{x}, nil)
	mctest.Error(t, err, ErrInvalid, "nil")
	_, _, err = Expectation(nil, func([]float64) float64 { return 0 })
	mctest.Error(t, err, ErrInvalid, "0 draws")
}
