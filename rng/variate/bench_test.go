package variate_test

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/peer"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// Each peer is gonum's way to the same draw by the same kind of method.
func BenchmarkRand(b *testing.B) {
	r := rng.New(1)
	weights := make([]float64, 1000)
	r.FillExp(weights)
	alias, categorical := mctest.Must(variate.NewAlias(weights)), mctest.Must(variate.NewCategorical(weights))
	theirs := distuv.NewCategorical(weights, r)
	gamma := distuv.Gamma{Alpha: 3, Beta: 1}
	byDensity := mctest.Must(variate.NewDensityInversion(gamma.LogProb, 0, inf))
	byCDF := mctest.Must(variate.NewCDFInversion(gamma.CDF, 0, inf, variate.CDFConfig{Density: gamma.Prob}))
	cut := variate.TruncatedNormal{Sigma: 1, Lower: 0, Upper: inf}

	for _, c := range []struct {
		name       string
		ours, peer func()
	}{
		{"Alias", func() { alias.Rand(r) }, func() { theirs.Rand() }},
		{"Categorical", func() { categorical.Rand(r) }, func() { theirs.Rand() }},
		{"DensityInversion", func() { byDensity.Rand(r) }, func() { gamma.Quantile(r.Float64()) }},
		{"CDFInversion", func() { byCDF.Rand(r) }, func() { gamma.Quantile(r.Float64()) }},
		{"TruncatedNormal", func() { cut.Rand(r) }, func() { distuv.UnitNormal.Quantile(0.5 + r.Float64()/2) }},
	} {
		const n = 2000
		repeat := func(draw func()) func() {
			return func() {
				for range n {
					draw()
				}
			}
		}
		b.Run(c.name, func(b *testing.B) { peer.Race(b, n, "draw", repeat(c.ours), repeat(c.peer)) })
	}
}

func BenchmarkDensityInversionReset(b *testing.B) {
	var v variate.DensityInversion
	b.ReportAllocs()
	for b.Loop() {
		if err := v.Reset(func(x float64) float64 { return -10 * (x*x - 0.4) * (x*x - 0.4) }, -inf, inf); err != nil {
			b.Fatal(err)
		}
	}
}
