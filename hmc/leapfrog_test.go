package hmc

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomMetric has the given number of stretched directions.
func randomMetric(dim, rank int, r *rng.Rand) metric {
	scale, square := make([]float64, dim), make([]float64, dim*dim)
	for i := range scale {
		scale[i] = 0.5 + r.Float64()
	}
	r.FillNorm(square)
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(mat.NewDense(dim, dim, square))
	qr.QTo(&q)
	var directions []adapt.Direction
	for j := range rank {
		directions = append(directions, adapt.Direction{Vector: mat.Col(nil, j, &q), Variance: 0.2 + 2*r.Float64()})
	}
	return fittedMetric(scale, directions)
}

func newDynamics(t target.LogDensity, m metric) *dynamics {
	return &dynamics{metric: m, state: chain.NewState(t), scratch: make([]float64, t.Dim())}
}

// flow integrates from the phase point (x, p), and returns the end and the change in energy.
func (d *dynamics) flow(phase []float64, step float64, steps int) (end []float64, energyError float64) {
	dim := len(d.scratch)
	z := d.newPoint()
	d.state.Set(phase[:dim])
	d.resampleMomentum(z, rng.New(0))
	copy(z.p, phase[dim:])
	before := floats.Dot(z.p, z.p)/2 - z.logProb
	for range steps {
		d.leapfrog(z, z, step)
	}
	return slices.Concat(z.x, z.p), z.energy - before
}

// forEachSystem gives random starts on a curved density, under each form of metric.
func forEachSystem(t *testing.T, test func(t *testing.T, d *dynamics, phase []float64)) {
	const dim = 20
	r, funnel := rng.New(mctest.Seed(1)), zoo.Funnel(dim, 0.5)
	for name, rank := range map[string]int{"diagonal": 0, "low rank": 3, "dense": dim} {
		t.Run(name, func(t *testing.T) {
			r.Seed(mctest.Seed(uint64(rank)))
			for range 10 {
				phase := make([]float64, 2*dim)
				funnel.Exact(phase[:dim], r)
				r.FillNorm(phase[dim:])
				test(t, newDynamics(funnel, randomMetric(dim, rank, r)), phase)
			}
		})
	}
}

func TestLeapfrogIsReversible(t *testing.T) {
	forEachSystem(t, func(t *testing.T, d *dynamics, phase []float64) {
		end, _ := d.flow(phase, 0.05, 20)
		floats.Scale(-1, end[len(end)/2:])
		back, _ := d.flow(end, 0.05, 20)
		floats.Scale(-1, back[len(back)/2:])
		if floats.Distance(end, phase, 2) < 0.1 || floats.Distance(back, phase, 2) > 1e-10 {
			t.Errorf("from %v it came back to %v", phase, back)
		}
	})
}

func TestLeapfrogKeepsVolume(t *testing.T) {
	forEachSystem(t, func(t *testing.T, d *dynamics, phase []float64) {
		jacobian := mat.NewDense(len(phase), len(phase), nil)
		fd.Jacobian(jacobian, func(end, start []float64) {
			flowed, _ := d.flow(start, 0.1, 5)
			copy(end, flowed)
		}, phase, &fd.JacobianSettings{Formula: fd.Central})
		mctest.Close(t, "the Jacobian's determinant", mat.Det(jacobian), 1, 1e-6)
	})
}

func TestLeapfrogHasOrderTwo(t *testing.T) {
	forEachSystem(t, func(t *testing.T, d *dynamics, phase []float64) {
		var coarse, fine float64
		for steps := 50; steps <= 200; steps += 50 { // one time alone may be near a zero of the error
			_, a := d.flow(phase, 0.004, steps)
			_, b := d.flow(phase, 0.002, 2*steps)
			coarse, fine = coarse+math.Abs(a), fine+math.Abs(b)
		}
		mctest.Close(t, "the order of the energy error", math.Log2(coarse/fine), 2, 0.01)
	})
}

func TestInverseMetricIsTheFactorTimesItsTranspose(t *testing.T) {
	const dim = 20
	r := rng.New(mctest.Seed(2))
	for _, rank := range []int{0, 3, dim} {
		m := randomMetric(dim, rank, r)
		grad, force, velocity := make([]float64, dim), make([]float64, dim), make([]float64, dim)
		r.FillNorm(grad)
		m.force(force, grad)
		m.velocity(velocity, force)
		var want mat.VecDense
		want.MulVec(m.inverse(), mat.NewVecDense(dim, grad))
		if !floats.EqualApprox(velocity, want.RawVector().Data, 1e-12) {
			t.Errorf("rank %d: got %v, want %v", rank, velocity, want.RawVector().Data)
		}
	}
}

// The momentum in the target's own coordinates is the mass times the velocity.
func TestMomentumHasTheMassAsItsCovariance(t *testing.T) {
	invMetric := mat.NewSymDense(2, []float64{1, 0.9, 0.9, 1})
	d := newDynamics(zoo.StdNormal(2), mctest.Must(givenMetric(invMetric, 2)))
	var mass mat.Dense
	if err := mass.Inverse(invMetric); err != nil {
		t.Fatal(err)
	}
	const n = 100_000
	z, r, p := d.newPoint(), rng.New(mctest.Seed(3)), mat.NewVecDense(2, nil)
	var first, second, product float64
	for range n {
		d.resampleMomentum(z, r)
		d.metric.velocity(d.scratch, z.p)
		p.MulVec(&mass, mat.NewVecDense(2, d.scratch))
		first, second, product = first+p.AtVec(0)*p.AtVec(0), second+p.AtVec(1)*p.AtVec(1), product+p.AtVec(0)*p.AtVec(1)
	}
	stdErr := 5.263 * math.Sqrt(2.0/n)
	mctest.Within(t, "the first variance", first/n, 5.263, stdErr)
	mctest.Within(t, "the second variance", second/n, 5.263, stdErr)
	mctest.Within(t, "the covariance", product/n, -4.737, stdErr)
}

// sphere is a standard normal on the vector path, so that a benchmark shows the sampler.
type sphere int

func (s sphere) Dim() int                    { return int(s) }
func (s sphere) LogProb(x []float64) float64 { return -vec.SumSquares(x) / 2 }
func (s sphere) LogProbGrad(grad, x []float64) float64 {
	vec.Affine(grad, -1, x, 0)
	return s.LogProb(x)
}

func onEveryPath(b *testing.B, run func(b *testing.B, dim int)) {
	for _, dim := range []int{10, 100, 10_000} {
		for _, path := range vec.Paths() {
			b.Run(fmt.Sprintf("dim=%d/path=%v", dim, path), func(b *testing.B) {
				defer vec.Use(path)()
				b.ReportAllocs()
				run(b, dim)
			})
		}
	}
}

// BenchmarkLeapfrog times one step, with a standard normal's gradient.
func BenchmarkLeapfrog(b *testing.B) {
	onEveryPath(b, func(b *testing.B, dim int) {
		d := newDynamics(sphere(dim), unitMetric(dim))
		z := d.newPoint()
		d.resampleMomentum(z, rng.New(1))
		for b.Loop() {
			d.leapfrog(z, z, 0.1)
		}
	})
}

// BenchmarkTransition times whole transitions, and gives the cost for each gradient.
func BenchmarkTransition(b *testing.B) {
	for _, method := range []chain.Method{NUTS{}, HMC{}} {
		b.Run(fmt.Sprintf("%T", method), func(b *testing.B) {
			onEveryPath(b, func(b *testing.B, dim int) {
				res := mctest.Must(chain.Run(b.Context(), sphere(dim), method, chain.Config{Chains: 1, Draws: 1}))
				s, r := chain.NewState(sphere(dim)), rng.New(1)
				s.Set(res.Chain(0).RawRowView(0))
				var stats chain.Stats
				gradients := 0
				for b.Loop() {
					if err := chain.Step(&stats, res.Kernel(0), s, r); err != nil {
						b.Fatal(err)
					}
					gradients += stats.Gradients
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(gradients), "ns/gradient")
			})
		})
	}
}
