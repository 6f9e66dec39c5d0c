package rng_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest/peer"
	"github.com/ergodic-go/ergodic/rng"
)

// The peer is a loop over math/rand/v2 with PCG, the faster of its two sources.
func BenchmarkFill(b *testing.B) {
	ours, theirs := rng.New(1), rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name       string
		ours, peer func(dst []float64)
	}{
		{"Norm", ours.FillNorm, func(dst []float64) {
			for i := range dst {
				dst[i] = theirs.NormFloat64()
			}
		}},
		{"Exp", ours.FillExp, func(dst []float64) {
			for i := range dst {
				dst[i] = theirs.ExpFloat64()
			}
		}},
		{"Uniform", ours.FillUniform, func(dst []float64) {
			for i := range dst {
				dst[i] = theirs.Float64()
			}
		}},
	} {
		for _, n := range []int{3, 10, 30, 1000} {
			dst := make([]float64, n)
			batch := func(fill func([]float64)) func() {
				return func() {
					for range 30_000 / n {
						fill(dst)
					}
				}
			}
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) { peer.Race(b, 30_000, "draw", batch(c.ours), batch(c.peer)) })
		}
	}
}

func BenchmarkNormFloat64(b *testing.B) {
	ours, theirs := rng.New(1), rand.New(rand.NewPCG(1, 2))
	const n = 30_000
	peer.Race(b, n, "draw", func() {
		for range n {
			ours.NormFloat64()
		}
	}, func() {
		for range n {
			theirs.NormFloat64()
		}
	})
}
