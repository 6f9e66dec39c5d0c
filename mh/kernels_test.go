package mh

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
)

func TestEveryExactMethodMatchesQuadrature(t *testing.T) {
	skipIfShort(t)
	density := skewed(2)
	integral := func(power float64) float64 {
		return quad.Fixed(func(x float64) float64 {
			return math.Pow(x, power) * quad.Fixed(func(y float64) float64 { return math.Exp(density.LogProb([]float64{x, y})) }, 0, 7, 60, nil, 0)
		}, 0, 7, 60, nil, 0)
	}
	mean := integral(1) / integral(0)
	variance := integral(2)/integral(0) - mean*mean
	for _, m := range everyMethod(2) {
		if m.biased {
			continue
		}
		t.Run(m.name, func(t *testing.T) {
			thin := 16
			if _, slow := m.method.(PCN); slow {
				thin = 40
			}
			res := sample(t, density, m.method, chain.Config{Seed: 1, Draws: 16000, Thin: thin})
			moments.Check(t, res, []float64{mean, mean}, []float64{variance, variance})
		})
	}
}

func save(part any) []byte { return mctest.Must(part.(codec.Saver).MarshalBinary()) }

func restore(t *testing.T, dst, src any) {
	t.Helper()
	if err := dst.(codec.Saver).UnmarshalBinary(save(src)); err != nil {
		t.Fatal(err)
	}
}

// One chain runs unbroken. The other moves to a fresh kernel and state before every
// step, through two warm-ups and the draws after each.
func TestRestoringAtEveryStepGivesTheSameBits(t *testing.T) {
	const dim = 3
	phases := []struct {
		warm  bool
		steps int
	}{{true, 600}, {false, 10}, {true, 80}, {false, 10}}
	for _, m := range everyMethod(dim) {
		t.Run(m.name, func(t *testing.T) {
			density := m.target(dim)
			whole, broken := newWalker(t, density, m.method), newWalker(t, density, m.method)
			for p, phase := range phases {
				if phase.warm {
					whole.beginWarmup(phase.steps)
					broken.beginWarmup(phase.steps)
				}
				for i := range phase.steps {
					fresh := newWalker(t, density, m.method)
					restore(t, fresh.kernel, broken.kernel)
					restore(t, fresh.state, broken.state)
					fresh.rand, broken = broken.rand, fresh
					whole.step(1)
					broken.step(1)
					if !slices.Equal(whole.state.X(), broken.state.X()) || !reflect.DeepEqual(whole.stats, broken.stats) {
						t.Fatalf("phase %d, step %d: got %v with %+v, want %v with %+v", p, i, broken.state.X(), broken.stats, whole.state.X(), whole.stats)
					}
				}
				if phase.warm {
					whole.endWarmup()
					broken.endWarmup()
				}
			}
		})
	}
}

func TestRestoringRefusesOtherSettings(t *testing.T) {
	kernel := func(dim int, m chain.Method) codec.Saver { return newWalker(t, skewed(dim), m).kernel.(codec.Saver) }
	methods := everyMethod(2)
	for _, m := range []chain.Method{
		Metropolis{TargetAccept: 0.5}, Metropolis{Proposal: proposal.Gaussian(7)}, Metropolis{Proposal: proposal.Uniform(1, 2)},
		Adaptive{}, Adaptive{Scale: 3}, Adaptive{UpdateEvery: 1}, DRAM{Shrink: 0.5}, SingleComponent{Scale: []float64{2}},
		MALA{Covariance: mat.NewDiagDense(2, []float64{1, 2})}, UnadjustedLangevin{Decay: 0.5},
	} {
		methods = append(methods, namedMethod{name: reflect.TypeOf(m).Name() + " with other options", method: m})
	}
	for i, m := range methods {
		saved := save(kernel(2, m.method))
		mctest.Error(t, kernel(2, m.method).UnmarshalBinary(saved[:len(saved)-1]), codec.ErrCorrupt)
		for j, other := range methods {
			if err := kernel(2, other.method).UnmarshalBinary(saved); (err == nil) != (i == j) {
				t.Errorf("restoring %s into %s gives the error %v", m.name, other.name, err)
			}
		}
	}
	for i, m := range everyMethod(3) {
		mctest.Error(t, kernel(3, m.method).UnmarshalBinary(save(kernel(2, methods[i].method))), codec.ErrMismatch, "dimension")
	}
}

func TestNothingAdaptsOrAllocatesOutsideWarmup(t *testing.T) {
	for _, m := range everyMethod(5) {
		for _, warmup := range []int{0, 1500} {
			w := newWalker(t, m.target(5), m.method)
			if warmup > 0 {
				w.warmUp(warmup)
			}
			before, start := w.tuning(), slices.Clone(w.state.X())
			// Several runs, as the runtime allocates once to cache a type assertion.
			if allocs := testing.AllocsPerRun(5, func() { w.step(100) }); allocs != 0 {
				t.Errorf("%s: 100 steps allocate %v times", m.name, allocs)
			}
			if !bytes.Equal(before, w.tuning()) {
				t.Errorf("%s: the tuning changed after %d steps of warm-up had ended", m.name, warmup)
			}
			if warmup > 0 && slices.Equal(start, w.state.X()) {
				t.Errorf("%s never moved", m.name)
			}
		}
	}
}

// tuning is the saved state, but for the count of steps that a falling step keeps, and
// the candidates that were evaluated ahead.
func (w *walker) tuning() []byte {
	switch k := w.kernel.(type) {
	case *unadjusted:
		return save(saver{visit: k.langevin.fields})
	case *auto:
		return save(saver{visit: k.tuningFields})
	}
	return save(w.kernel)
}

func TestAnyLengthOfWarmup(t *testing.T) {
	for _, m := range everyMethod(2) {
		for announced := 0; announced <= 150; announced += 1 + announced/8 {
			for _, steps := range []int{announced, announced / 2, 2*announced + 5} {
				w := newWalker(t, m.target(2), m.method)
				w.beginWarmup(announced)
				w.step(steps)
				w.endWarmup()
				if rate := w.meanAccept(100); steps >= 50 && !(rate > 0.01) || math.IsNaN(rate) || math.IsInf(w.state.LogProb(), 0) {
					t.Errorf("%s, after %d steps of %d: the rate is %g at %v", m.name, steps, announced, rate, w.state.X())
				}
			}
		}
	}
}

// A kernel must keep nothing but its tuning when something else moves the state
// or changes the density, so it must then step as a fresh copy of itself does.
func TestNoCacheOutlivesAnotherMove(t *testing.T) {
	prior, likelihood, _ := target.Split(skewed(2))
	power := 1.0
	density := derived{target.NewPosterior(prior, target.GradFunc(2, func(grad, x []float64) float64 {
		logProb := likelihood.(target.Differentiable).LogProbGrad(grad, x)
		grad[0], grad[1] = power*grad[0], power*grad[1]
		return power * logProb
	})).(target.Differentiable)}
	for _, m := range everyMethod(2) {
		w := newWalker(t, density, m.method)
		w.warmUp(500)
		for i := range 40 {
			x := slices.Clone(w.state.X())
			if i%2 == 0 {
				x[1] = 1 + w.rand.Float64()
			} else {
				power = 1 + w.rand.Float64()
			}
			w.state.Set(x)
			fresh := newWalker(t, density, m.method)
			restore(t, fresh.kernel, w.kernel)
			restore(t, fresh.rand, w.rand)
			fresh.state.Set(w.state.X())
			w.step(1)
			fresh.step(1)
			grad := make([]float64, 2)
			logProb := density.LogProbGrad(grad, w.state.X())
			if w.stats.Accept != fresh.stats.Accept || !slices.Equal(w.state.X(), fresh.state.X()) || w.state.LogProb() != logProb || !slices.Equal(w.state.Grad(), grad) {
				t.Fatalf("%s used a stale value at step %d", m.name, i)
			}
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, m := range everyMethod(10) {
		b.Run(m.name, func(b *testing.B) {
			w := newWalker(b, m.target(10), m.method)
			w.warmUp(5000)
			b.ReportAllocs()
			for b.Loop() {
				w.step(1)
			}
		})
	}
}
