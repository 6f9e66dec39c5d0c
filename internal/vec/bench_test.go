package vec

import (
	"fmt"
	"testing"
)

func BenchmarkRoutine(b *testing.B) {
	for _, f := range routines {
		for _, n := range []int{10, 100, 3000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/n=%d", f.name, n), func(b *testing.B) {
				v := f.draw(n, newRand(1))
				onEveryPath(b, func(b *testing.B) {
					for b.Loop() {
						f.call(v)
					}
				})
			})
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	shapes := [][2]int{{3, 3}, {10, 10}, {26, 26}, {100, 100}, {1000, 1000}, {150, 20},
		{3000, 3}, {5000, 25}, {10_000, 10}, {1_000_000, 5}}
	for _, p := range products {
		for _, shape := range shapes {
			b.Run(fmt.Sprintf("%s/%dx%d", p.name, shape[0], shape[1]), func(b *testing.B) {
				r := newRand(1)
				out, in := p.lengths(shape[0], shape[1])
				dst, a, x := make([]float64, out), draw(out*in, signed, r), draw(in, signed, r)
				onEveryPath(b, func(b *testing.B) {
					for b.Loop() {
						p.call(dst, a, x)
					}
				})
			})
		}
	}
}

// normalGradient stands for a user's density, which reads and writes scalars.
//
//go:noinline
func normalGradient(grad, x []float64) (logProb float64) {
	for i, v := range x {
		grad[i] = -v
		logProb -= v * v / 2
	}
	return logProb
}

// BenchmarkLeapfrog times whole steps, each of which waits for the last.
func BenchmarkLeapfrog(b *testing.B) {
	for _, n := range []int{2, 3, 4, 7, 10, 26, 100, 10_000} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			onEveryPath(b, func(b *testing.B) {
				r := newRand(1)
				x, p, scale := draw(n, signed, r), draw(n, signed, r), draw(n, between(0.5, 1), r)
				grad, force, sum := make([]float64, n), make([]float64, n), make([]float64, n)
				for b.Loop() {
					KickDrift(x, p, x, p, force, scale, 0.1)
					normalGradient(grad, x)
					Kick(p, force, grad, scale, 0.1)
					SumDots(sum, sum, p, p, x)
				}
			})
		})
	}
}
