package importance_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

type config = importance.Config

func isotropic(dim int, sd float64) target.Distribution {
	return target.Normal(make([]float64, dim), sd)
}

func first(x []float64) float64    { return x[0] }
func absolute(x []float64) float64 { return math.Abs(x[0]) }

// cauchy is t₁, without its constant if bare.
type cauchy struct{ bare bool }

func (cauchy) Dim() int                        { return 1 }
func (cauchy) Draw(dst []float64, r *rng.Rand) { dst[0] = r.NormFloat64() / r.NormFloat64() }
func (c cauchy) LogProb(x []float64) float64 {
	if c.bare {
		return -math.Log(1 + x[0]*x[0])
	}
	return -math.Log(math.Pi * (1 + x[0]*x[0]))
}

func checkReliable(t *testing.T, name string, e importance.Estimate, want float64) {
	t.Helper()
	mctest.Within(t, name, e.Value, want, e.StdErr)
	if !e.Reliable() {
		t.Errorf("%s is %v", name, e)
	}
}

func TestPlainErrorFallsAsRootN(t *testing.T) {
	r := rng.New(mctest.Seed(10))
	for _, n := range []int{2000, 20_000, 200_000} {
		e := mctest.Must(importance.Plain(t.Context(), target.Normal([]float64{-3}, 2), first, r, config{Draws: n}))
		checkReliable(t, "mean", e, -3)
		mctest.Within(t, "error·√n", e.StdErr*math.Sqrt(float64(n)), 2, math.Sqrt(2/float64(n)))
	}
}

func TestStudentFromCauchy(t *testing.T) {
	const n, want = 200_000, 1.102658
	t3 := zoo.StudentT(3)
	res := mctest.Must(importance.Sample(t.Context(), t3, cauchy{}, rng.New(mctest.Seed(11)), config{Draws: n}))
	// asymptotic returns the integral of (f·h - centre·g)²/g, with x = tan θ.
	asymptotic := func(h func(x float64) float64, centre float64) float64 {
		return 2 / math.Pi * quad.Fixed(func(theta float64) float64 {
			x := []float64{math.Tan(theta)}
			return math.Pow(math.Exp(t3.LogProb(x)-cauchy{}.LogProb(x))*h(x[0])-centre, 2)
		}, 0, math.Pi/2, 200, nil, 0)
	}
	standard, normalised := mctest.Must(res.Integral(absolute)), mctest.Must(res.Mean(absolute))
	checkReliable(t, "standard", standard, want)
	checkReliable(t, "self-normalised", normalised, want)
	mctest.Close(t, "standard variance", n*standard.StdErr*standard.StdErr/asymptotic(math.Abs, want), 1, 0.02)
	mctest.Close(t, "self-normalised variance", n*normalised.StdErr*normalised.StdErr/asymptotic(func(x float64) float64 { return x - want }, 0), 1, 0.02)
	mctest.Close(t, "ESS/n", res.ESS()/n, 0.866025, 0.003)
}

func TestRatioOfConstants(t *testing.T) {
	for _, shift := range []float64{0, 1500, -1500} {
		bare := target.Func(1, func(x []float64) float64 { return shift - 2*math.Log(1+x[0]*x[0]/3) })
		res := mctest.Must(importance.Sample(t.Context(), bare, cauchy{bare: true}, rng.New(mctest.Seed(12)), config{Draws: 30_000}))
		logZ, stdErr := res.LogZ()
		mctest.Within(t, "log ratio", logZ, shift+math.Log(math.Sqrt(3)/2), stdErr)
		mctest.Close(t, "error", stdErr/math.Sqrt((1/0.866025-1)/30_000), 1, 0.03)
		checkReliable(t, "mean", mctest.Must(res.Mean(absolute)), 1.102658)
	}
}

func TestInfiniteVarianceIsFlagged(t *testing.T) {
	// One k̂ is noisy, so the majority of three decides.
	r, flagged := rng.New(mctest.Seed(13)), 0
	for range 3 {
		res := mctest.Must(importance.Sample(t.Context(), zoo.StudentT(3), isotropic(1, 1), r, config{Draws: 100_000}))
		e := mctest.Must(res.Mean(absolute))
		if res.ParetoK() > 0.5 && !e.Reliable() && strings.Contains(e.String(), "unreliable") {
			flagged++
		}
	}
	if flagged < 2 {
		t.Errorf("%d of 3 runs were flagged", flagged)
	}
}

func TestWeightVarianceInHighDimension(t *testing.T) {
	const n = 100_000
	res := mctest.Must(importance.Sample(t.Context(), isotropic(10, 1), isotropic(10, 1.2), rng.New(mctest.Seed(14)), config{Draws: n}))
	squares := res.LogWeights()
	for i, logWeight := range squares {
		squares[i] = math.Pow(math.Expm1(logWeight), 2)
	}
	mctest.Within(t, "variance at d = 10", stat.Mean(squares, nil), 0.632434, stat.StdDev(squares, nil)/math.Sqrt(n))

	// At d = 100 the weights are too noisy, but their second moment is that of one
	// coordinate to the power 100.
	res = mctest.Must(importance.Sample(t.Context(), isotropic(1, 1), isotropic(1, 1.2), rng.New(mctest.Seed(14)), config{Draws: n}))
	_, stdErr := res.LogZ()
	mctest.Close(t, "log(1 + variance) at d = 100", 100*math.Log1p(n*stdErr*stdErr), math.Log(1+133.39), 0.03)
}

func TestBananaMoments(t *testing.T) {
	banana := zoo.Banana()
	res := mctest.Must(importance.Sample(t.Context(), banana, isotropic(2, 1), rng.New(mctest.Seed(15)), config{Draws: 100_000}))
	logZ, stdErr := res.LogZ()
	mctest.Within(t, "log Z", logZ, math.Log(1.181346), stdErr)
	mean, cov, err := res.MeanCov()
	if err != nil {
		t.Fatal(err)
	}
	want := mat.NewDiagDense(2, banana.Variance)
	for i := range 2 {
		mctest.Within(t, "mean", mean[i], banana.Mean[i], mctest.Must(res.Mean(func(x []float64) float64 { return x[i] })).StdErr)
		for j := range i + 1 {
			e := mctest.Must(res.Mean(func(x []float64) float64 { return (x[i] - mean[i]) * (x[j] - mean[j]) }))
			mctest.Close(t, "covariance by Mean", cov.At(i, j), e.Value, 1e-10)
			mctest.Within(t, "covariance", cov.At(i, j), want.At(i, j), e.StdErr)
		}
	}
}

func TestErrorsCover(t *testing.T) {
	const runs = 400
	r, zs := rng.New(mctest.Seed(16)), make([][]float64, 2)
	for range runs {
		res := mctest.Must(importance.Sample(t.Context(), target.Normal([]float64{1}, 1), isotropic(1, 2), r, config{Draws: 400}))
		for i, e := range []importance.Estimate{mctest.Must(res.Mean(first)), mctest.Must(res.Integral(first))} {
			zs[i] = append(zs[i], (e.Value-1)/e.StdErr)
		}
	}
	for _, z := range zs {
		gof.Continuous(t, "errors over their standard errors", z, distuv.UnitNormal.CDF)
		mctest.Within(t, "their spread", stat.StdDev(z, nil), 1, 1/math.Sqrt(2*runs))
	}
}

func TestRareEvents(t *testing.T) {
	const dim = 4
	r := rng.New(mctest.Seed(17))
	for z, logWant := range map[float64]float64{
		6:  math.Log(math.Erfc(6/math.Sqrt2) / 2),
		30: math.Log(math.Erfc(30/math.Sqrt2) / 2),
		60: -1800 - math.Log(60*math.Sqrt(2*math.Pi)) - 1.0/3600, // Mills's ratio
	} {
		moved := target.Normal([]float64{z / 2, z / 2, z / 2, z / 2}, 1)
		e := mctest.Must(importance.Probability(t.Context(), isotropic(dim, 1), func(x []float64) bool { return floats.Sum(x) > 2*z }, moved, r, config{Draws: 100_000}))
		mctest.Within(t, "log probability", e.LogValue, logWant, e.RelErr)
		mctest.Within(t, "probability", e.Value, math.Exp(logWant), e.StdErr)
		if !e.Reliable() || e.RelErr > 0.03 || z == 60 && !strings.HasSuffix(e.String(), ")e-784") {
			t.Errorf("at z = %g the estimate is %v", z, e)
		}
	}
	beyond6 := func(x []float64) bool { return x[0] > 6 }
	_, err := importance.Probability(t.Context(), isotropic(1, 1), beyond6, isotropic(1, 1), r, config{})
	mctest.Error(t, err, importance.ErrZeroWeights, "none of the 10000 draws")

	// A proposal for the tail says nothing of the normalising constant.
	res := mctest.Must(importance.Sample(t.Context(), isotropic(1, 1), target.Normal([]float64{6}, 1), r, config{}))
	if e := mctest.Must(res.Mean(first)); e.Reliable() {
		t.Errorf("the self-normalised estimate is %v", e)
	}
}

func TestReliable(t *testing.T) {
	res := mctest.Must(importance.Sample(t.Context(), zoo.StdNormal(1), isotropic(1, 1), rng.New(mctest.Seed(18)), config{}))
	if res.ParetoK() != -inf {
		t.Errorf("equal weights have k = %g", res.ParetoK())
	}
	for name, c := range map[string]struct {
		h        func(x []float64) float64
		reliable bool
	}{
		"a count":       {func(x []float64) float64 { return math.Round(x[0]) }, true},
		"a common step": {func(x []float64) float64 { return max(0, math.Copysign(1, x[0]-1)) }, true},
		"a rare step":   {func(x []float64) float64 { return max(0, math.Copysign(1, x[0]-3.3)) }, false},
		"never seen":    {func(x []float64) float64 { return max(0, x[0]-9) }, false},
		"no mean":       {func(x []float64) float64 { return 1 / x[0] }, false},
	} {
		if mean, integral := mctest.Must(res.Mean(c.h)), mctest.Must(res.Integral(c.h)); mean.Reliable() != c.reliable || integral.Reliable() != c.reliable {
			t.Errorf("%s: %v and %v", name, mean, integral)
		}
	}
}

func TestSmoothed(t *testing.T) {
	raw := mctest.Must(importance.Sample(t.Context(), zoo.StudentT(3), isotropic(1, 1), rng.New(mctest.Seed(19)), config{}))
	res, want := raw.Smoothed(), raw.LogWeights()
	mctest.Close(t, "k", res.ParetoK(), mctest.Must(importance.Smooth(want, want)), 1e-12)
	mctest.Close(t, "ESS", res.ESS(), importance.ESS(want), 1e-12)
	mctest.Must(importance.Normalize(want, want))
	mctest.Close(t, "mean", mctest.Must(res.Mean(first)).Value, floats.Dot(want, res.Param(0)), 1e-12)
	if mctest.Must(res.Integral(first)) != mctest.Must(raw.Integral(first)) || floats.Equal(res.Weights(), raw.Weights()) {
		t.Error("smoothing must change the weights, but not the standard estimate")
	}
}

func TestResampledDrawsOnTheNaturalScale(t *testing.T) {
	gamma := target.WithNames(target.Func(1, func(x []float64) float64 { return math.Log(x[0]) - x[0] }), "rate")
	r := rng.New(mctest.Seed(20))
	res := mctest.Must(importance.Sample(t.Context(), target.Bounded(gamma, target.Bounds{0: target.Positive()}), cauchy{}, r, config{Draws: gof.Size()}))
	mean, _, err := res.MeanCov()
	if err != nil || res.Names()[0] != "rate" || res.Matrix().At(3, 0) != mctest.Must(res.ParamByName("rate"))[3] {
		t.Fatal("the columns disagree", err)
	}
	mctest.Within(t, "mean", mean[0], 2, math.Sqrt(2/res.ESS()))
	// Few enough draws that the sample's own error does not show.
	draws := mat.Col(nil, 0, mctest.Must(res.Resample(gof.Size()/50, importance.Multinomial, r)))
	gof.Continuous(t, "resampled", draws, distuv.Gamma{Alpha: 2, Beta: 1}.CDF)
	_, err = res.Resample(0, importance.Systematic, r)
	mctest.Error(t, err, importance.ErrInvalid, "0 draws")
}

func TestNaNIsOutsideTheSupport(t *testing.T) {
	gamma := target.Func(1, func(x []float64) float64 { return math.Log(x[0]) - x[0] })
	res := mctest.Must(importance.Sample(t.Context(), gamma, cauchy{}, rng.New(mctest.Seed(21)), config{}))
	mctest.Within(t, "NaNs", float64(res.NaNs()), 5000, 50)
	root := mctest.Must(res.Mean(func(x []float64) float64 { return math.Sqrt(x[0]) }))
	mctest.Within(t, "E √x", root.Value, math.Gamma(2.5), root.StdErr)
	checkKinds(t, "E √x", root, "nan-density")
	_, err := res.Mean(func(x []float64) float64 { return math.Sqrt(x[0] - 1) })
	mctest.Error(t, err, importance.ErrInvalid, "function is NaN at")
	_, err = res.Integral(func(x []float64) float64 { return x[1] })
	mctest.Error(t, err, importance.ErrPanic, "index out of range")
	_, err = res.Mean(nil)
	mctest.Error(t, err, importance.ErrInvalid, "nil")
}

func TestInterruptionKeepsTheDraws(t *testing.T) {
	for kind, want := range map[error]int{importance.ErrPanic: 36, context.Canceled: 37} {
		interrupted := func() (context.Context, func([]float64) float64) {
			ctx, cancel := context.WithCancel(t.Context())
			calls := 0.0
			return ctx, func([]float64) float64 {
				calls++
				if calls == 37 {
					cancel()
					if want == 36 {
						panic("boom")
					}
				}
				return calls
			}
		}
		ctx, count := interrupted()
		res, err := importance.Sample(ctx, target.Func(1, count), cauchy{}, rng.New(1), config{})
		mctest.Error(t, err, kind)
		if res.Len() != want || len(res.Weights()) != want {
			t.Errorf("%v: %d draws, want %d", err, res.Len(), want)
		}
		ctx, count = interrupted()
		e, err := importance.Plain(ctx, cauchy{}, count, rng.New(1), config{})
		mctest.Error(t, err, kind)
		mctest.Close(t, "mean so far", e.Value, float64(want+1)/2, 1e-12)
	}
}

func TestBadInput(t *testing.T) {
	ctx, r := t.Context(), rng.New(1)
	flat := func(logProb float64) target.LogDensity {
		return target.Func(1, func([]float64) float64 { return logProb })
	}
	for word, err := range map[string]error{
		"target is nil":   failure(importance.Sample(ctx, nil, cauchy{}, r, config{})),
		"proposal is nil": failure(importance.Sample(ctx, cauchy{}, nil, r, config{})),
		"proposal has 1":  failure(importance.Sample(ctx, zoo.Banana(), cauchy{}, r, config{})),
		"Draws is -1":     failure(importance.Sample(ctx, cauchy{}, cauchy{}, r, config{Draws: -1})),
		"is infinite":     failure(importance.Sample(ctx, flat(inf), cauchy{}, r, config{})),
		"its own draw":    failure(importance.Sample(ctx, cauchy{}, target.FromQuantile(distuv.Laplace{Scale: -1}), r, config{})),
		"generator":       failure(importance.Plain(ctx, cauchy{}, first, nil, config{})),
		"not usable":      failure(importance.Plain(ctx, isotropic(1, 0), first, r, config{})),
		"estimate is nil": failure(importance.Plain(ctx, cauchy{}, nil, r, config{})),
		"Draws is -2":     failure(importance.Plain(ctx, cauchy{}, first, r, config{Draws: -2})),
		"event is nil":    failure(importance.Probability(ctx, cauchy{}, nil, cauchy{}, r, config{})),
	} {
		mctest.Error(t, err, importance.ErrInvalid, word)
	}
	mctest.Error(t, failure(importance.Sample(ctx, cauchy{}, cauchy{}, r, config{Draws: math.MaxInt})), importance.ErrMemory, "memory")
	res, err := importance.Sample(ctx, flat(-inf), cauchy{}, r, config{})
	_, _, momentsErr := res.Smoothed().MeanCov()
	for _, err := range []error{err, momentsErr, failure(res.Mean(first)), failure(res.Integral(first)), failure(res.Resample(1, 0, r))} {
		mctest.Error(t, err, importance.ErrZeroWeights, "weights are zero")
	}
}

func failure[T any](_ T, err error) error { return err }
