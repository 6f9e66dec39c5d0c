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

// A leapfrog holds the vectors of one trajectory on a standard normal.
type leapfrog struct {
	x, p, grad, force, velocity, sum []float64
	scale, dense, basis, along       []float64
	logProb                          float64
}

const leapfrogStep = 0.1

func (l *leapfrog) diagonalStep() {
	KickDrift(l.x, l.p, l.x, l.p, l.force, l.scale, leapfrogStep)
	l.logProb = normalGradient(l.grad, l.x)
	Kick(l.p, l.force, l.grad, l.scale, leapfrogStep)
}

func (l *leapfrog) denseStep() {
	AddScaled(l.p, l.p, leapfrogStep/2, l.force)
	MatVec(l.velocity, l.dense, l.p)
	AddScaled(l.x, l.x, leapfrogStep, l.velocity)
	l.logProb = normalGradient(l.grad, l.x)
	MatTVec(l.force, l.dense, l.grad)
	AddScaledNorm(l.p, leapfrogStep/2, l.force)
}

func (l *leapfrog) lowRankStep() {
	stretch := func(v []float64) {
		MatTVec(l.along, l.basis, v)
		MatVecAdd(v, l.basis, l.along)
	}
	AddScaled(l.p, l.p, leapfrogStep/2, l.force)
	copy(l.velocity, l.p)
	stretch(l.velocity)
	Mul(l.velocity, l.velocity, l.scale)
	AddScaled(l.x, l.x, leapfrogStep, l.velocity)
	l.logProb = normalGradient(l.grad, l.x)
	Mul(l.force, l.grad, l.scale)
	stretch(l.force)
	AddScaledNorm(l.p, leapfrogStep/2, l.force)
}

// BenchmarkLeapfrog times whole steps, each of which waits for the last.
func BenchmarkLeapfrog(b *testing.B) {
	const rank = 2
	for _, metric := range []struct {
		name string
		step func(*leapfrog)
		dims []int
	}{
		{"diagonal", (*leapfrog).diagonalStep, []int{3, 4, 10, 26, 100, 10_000}},
		{"dense", (*leapfrog).denseStep, []int{3, 4, 7, 10, 26, 100}},
		{"lowRank", (*leapfrog).lowRankStep, []int{4, 10, 26, 100, 10_000}},
	} {
		for _, n := range metric.dims {
			b.Run(fmt.Sprintf("%s/n=%d", metric.name, n), func(b *testing.B) {
				onEveryPath(b, func(b *testing.B) {
					r, small := newRand(1), between(-1/float64(n), 1/float64(n))
					zeros := func() []float64 { return make([]float64, n) }
					l := &leapfrog{
						x: draw(n, signed, r), p: draw(n, signed, r),
						grad: zeros(), force: zeros(), velocity: zeros(), sum: zeros(),
						scale: draw(n, between(0.5, 1), r), basis: draw(n*rank, small, r), along: make([]float64, rank),
					}
					if metric.name == "dense" {
						l.dense = draw(n*n, small, r)
					}
					for b.Loop() {
						metric.step(l)
						SumDots(l.sum, l.sum, l.p, l.p, l.x)
					}
				})
			})
		}
	}
}
