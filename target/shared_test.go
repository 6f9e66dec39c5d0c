package target_test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestOriginalsAreSafeToShare(t *testing.T) {
	density := target.GradFunc(1, bowl)
	for name, d := range map[string]target.LogDensity{
		"Bounded":      target.Bounded(density, target.Bounds{0: target.Positive()}),
		"FiniteDiff":   target.FiniteDiff(density),
		"NewPosterior": target.NewPosterior(density, density),
		"FromSource":   target.FromUnivariateSource(func(src rand.Source) distuv.RandLogProber { return distuv.Normal{Sigma: 1, Src: src} }),
	} {
		use := func(d target.LogDensity, seed uint64) (values []float64) {
			r, x, out := rng.New(seed), []float64{0}, []float64{0}
			for range 20_000 {
				x[0] = r.NormFloat64()
				if differentiable, ok := d.(target.Differentiable); ok {
					differentiable.LogProbGrad(out, x)
				} else {
					d.(target.Distribution).Draw(out, r)
				}
				target.Natural(x, d, x)
				values = append(values, out[0], d.LogProb(x))
			}
			return values
		}
		var users sync.WaitGroup
		for seed := range uint64(4) {
			users.Go(func() {
				if !slices.Equal(use(d, seed), use(target.Clone(d), seed)) {
					t.Errorf("%s: sharing it changed its values", name)
				}
			})
		}
		users.Wait()
	}
}
