package graph

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

func normals(n int, r *rng.Rand) []float64 {
	x := make([]float64, n)
	r.FillNorm(x)
	return x
}

// check compares the compiled f with f of constants, which folds one operation
// at a time and so meets no rewrite and no tape.
func check(t *testing.T, f func(x *Node) *Node, x []float64) *Program {
	t.Helper()
	plain := func(x []float64) float64 { return f(Const(slices.Clone(x)...)).value[0] }
	p := Compile(len(x), f(Input(0, len(x))), nil)
	m, grad := p.NewMachine(), make([]float64, len(x))
	m.Gradient(grad, make([]float64, len(x))) // must leave no trace
	value := m.Gradient(grad, x)
	mctest.Close(t, "value", value, plain(x), 1e-10+1e-13*floats.Norm(grad, 1))
	// Two step sizes show how far the differences themselves can be trusted.
	coarse := fd.Gradient(nil, plain, x, &fd.Settings{Formula: fd.Central, Step: 1e-6})
	for i, want := range fd.Gradient(nil, plain, x, &fd.Settings{Formula: fd.Central, Step: 1e-7}) {
		doubt := math.Abs(want-coarse[i]) / max(1, math.Abs(want))
		mctest.Close(t, fmt.Sprint("gradient ", i), grad[i], want, doubt+1e-6*max(10, math.Abs(value)))
	}
	return p
}

// randomExpression combines scalars and vectors of n in ways that set off the
// rewrites, and reuses its results at random.
func randomExpression(x *Node, n int, r *rng.Rand) *Node {
	scalars := []*Node{Slice(x, 0, 1), Slice(x, 1, 1), Const(0), Const(1), Const(0.7)}
	vectors := []*Node{Tile(x, n), Const(normals(n, r)...)}
	pick := func(pool *[]*Node) *Node {
		if last := len(*pool) - 1; last > 4 && r.IntN(2) == 0 {
			return pop(pool) // a single use
		}
		return (*pool)[r.IntN(len(*pool))]
	}
	s, v := func() *Node { return pick(&scalars) }, func() *Node { return pick(&vectors) }
	either := func() *Node { return []func() *Node{s, v}[r.IntN(2)]() }
	data := func() *Node { return Const(normals(n, r)...) }
	index := make([]int, n)
	for i := range index {
		index[i] = r.IntN(x.n)
	}
	loop := func(f func(i int) *Node) *Node {
		parts := make([]*Node, n)
		for i := range parts {
			parts[i] = f(i)
		}
		return Concat(parts...)
	}
	makers := []func() *Node{
		func() *Node { return Add(either(), either()) },
		func() *Node { return Sub(either(), either()) },
		func() *Node { return Mul(Tanh(either()), either()) },
		func() *Node { return Div(either(), Sqrt(Shift(Square(either()), 1))) },
		func() *Node { return Add(Mul(s(), data()), Mul(data(), s()), either()) },
		func() *Node { return Add(Mul(Gather(x, index), data()), Gather(Sin(x), index), data()) },
		func() *Node { return MatMul(Const(normals(n*x.n, r)...), x, n) },
		func() *Node { return Log1p(Sum(Square(v()))) },
		func() *Node { return Scale(0.1, Sum(Mul(v(), either()))) },
		func() *Node { return Log(Sqrt(Shift(Exp(Sin(either())), 1))) },
		func() *Node { return LogAddExp(either(), either()) },
		func() *Node { return Logistic(either()) },
		func() *Node {
			return loop(func(int) *Node { return Add(s(), RowDots(x, Const(normals(x.n, r)...), 1)) })
		},
		func() *Node { return MatMul(data(), v(), 1) },
		func() *Node { return Add(Mul(Square(Mul(Add(v(), s()), Sin(s()))), Sin(s())), s(), s()) },
		func() *Node { return Mul(Add(v(), s()), Cos(s())) },
		func() *Node { return Total(Exp(Sin(v())), Exp(Cos(v())), Scale(2, Exp(Sin(v())))) },
		func() *Node { return Slice(v(), r.IntN(n), 1) },
		func() *Node { return Concat(s(), Slice(v(), 1, n-2), s()) },
		func() *Node { return loop(func(int) *Node { return s() }) },
		func() *Node {
			a, b, c := s(), s(), v()
			return loop(func(i int) *Node { return Softplus(Add(a, Mul(b, Const(float64(i%3))), Slice(c, n-1-i, 1))) })
		},
		func() *Node {
			state, decay, c := s(), Tanh(s()), v()
			return loop(func(i int) *Node { state = Add(Mul(decay, state), Slice(c, i, 1)); return Cos(state) })
		},
	}
	for range 14 {
		if a := makers[r.IntN(len(makers))](); a.n == 1 {
			scalars = append(scalars, a)
		} else {
			vectors = append(vectors, a)
		}
	}
	return Total(Square(v()), v(), s(), Mul(s(), Square(Mul(v(), s()))), vectors[len(vectors)-1])
}

func TestRandomExpressions(t *testing.T) {
	for _, path := range vec.Paths() {
		restore := vec.Use(path)
		for i := range uint64(150) {
			seed := mctest.Seed(1000*uint64(path) + i)
			n := []int{5, 9, 40}[i%3]
			check(t, func(x *Node) *Node { return randomExpression(x, n, rng.New(seed)) }, normals(3, rng.Stream(seed, 1)))
			if t.Failed() {
				t.Fatalf("on the path %v with the seed %d", path, seed)
			}
		}
		restore()
	}
}

// regression returns a sum of squared residuals with a repeated column, a column
// of zeros, weights and, if there are groups, two effects for each but the last,
// crossed with another.
func regression(n, groups int) func(x *Node) *Node {
	return func(x *Node) *Node {
		r := rng.New(mctest.Seed(2))
		column := Const(normals(n, r)...)
		mean := Add(Slice(x, 0, 1), Mul(Slice(x, 1, 1), column), Mul(Slice(x, 2, 1), column), Mul(Slice(x, 3, 1), Scale(0, column)))
		if groups > 0 {
			index := make([]int, n)
			for i := range index {
				index[i] = min(i, 1+r.IntN(groups-2)) // group 0 has one row
			}
			mean = Add(mean, Gather(Slice(x, 4, groups), index), Mul(Gather(Slice(x, 4+groups, groups), index), column))
			mean = Add(mean, GatherFunc(Slice(x, 1, 3), n, func(int) int { return r.IntN(3) }))
		}
		weights := Exp(Scale(0.3, Const(normals(n, r)...)))
		return Sum(Square(Div(Sub(Const(normals(n, r)...), mean), Mul(weights, Exp(Slice(x, 0, 1))))))
	}
}

func TestLeastSquaresCostNoMoreWithMoreRows(t *testing.T) {
	for _, groups := range []int{0, 5} {
		x := normals(4+2*groups, rng.New(mctest.Seed(3)))
		few, many := check(t, regression(50, groups), x), check(t, regression(2000, groups), x)
		if few.size != many.size || len(few.tape) != len(many.tape) {
			t.Errorf("%d groups: the arena grows from %d to %d values", groups, few.size, many.size)
		}
	}
}

// Normal equations would lose every digit of these residuals.
func TestLeastSquaresKeepSmallResiduals(t *testing.T) {
	const n = 1000
	years, y := make([]float64, n), normals(n, rng.New(mctest.Seed(4)))
	want := vec.SumSquares(y)
	for i := range years {
		years[i] = 1e8 + float64(i)
		y[i] += 3*years[i] + 5
	}
	x := Input(0, 2)
	p := Compile(2, Sum(Square(Sub(Const(y...), Add(Slice(x, 0, 1), Mul(Slice(x, 1, 1), Const(years...)))))), nil)
	if p.size > 100 {
		t.Errorf("the arena has %d values", p.size)
	}
	mctest.Close(t, "sum of squares", p.NewMachine().Run([]float64{5, 3})[0], want, 1e-6)
}

func TestLoopBecomesVectorCode(t *testing.T) {
	p := check(t, func(x *Node) *Node {
		var terms []*Node
		for i := range 500 {
			terms = append(terms, Softplus(Add(Slice(x, i%3, 1), Mul(Slice(x, 3, 1), Const(float64(i%7))))))
		}
		return Total(terms...)
	}, []float64{0.1, 0.2, 0.3, -0.4})
	if len(p.tape) > 10 {
		t.Errorf("the tape has %d instructions", len(p.tape))
	}
}

func TestRepeatedAndUnusedWorkIsDropped(t *testing.T) {
	calls := 0
	counted := &kernel{at: func(a, _ float64) (v, da, _ float64) { calls++; return 2 * a, 2, 0 }}
	x := Input(0, 1)
	counted.of(Exp(x))
	m := Compile(1, Mul(counted.of(Shift(x, 1)), Add(counted.of(Shift(x, 1)), counted.of(Const(3)))), nil).NewMachine()
	calls = 0
	if got := m.Run([]float64{1})[0]; got != 40 || calls != 1 {
		t.Errorf("got %g from %d calls, want 40 from 1", got, calls)
	}
}

func TestDeepAndSharedGraphsCompile(t *testing.T) {
	// Each level doubles the paths, so a pass that follows paths would not end.
	check(t, func(x *Node) *Node {
		for range 200 {
			x = Scale(0.5, Add(x, x))
		}
		return Total(Square(x), x)
	}, []float64{1, 2, 3})
}

func TestLogRising(t *testing.T) {
	for _, a := range []float64{0.01, 3, 19.99, 20, 1e3, 1e9, 1e18} {
		var want, wantSlope float64
		for k := range 30 {
			got, slope, _ := logRisingKernel.at(a, float64(k))
			mctest.Close(t, fmt.Sprint("value at ", a, k), got, want, 1e-12)
			mctest.Close(t, fmt.Sprint("slope by log a at ", a, k), a*slope, a*wantSlope, 1e-8)
			want, wantSlope = want+math.Log1p(float64(k)/a), wantSlope-float64(k)/(a*(a+float64(k)))
		}
	}
}

func TestScalarFunctions(t *testing.T) {
	r := rng.New(mctest.Seed(5))
	within := func(name string, x, got, want float64) {
		if math.Abs(got-want) > 4*(math.Nextafter(math.Abs(want), math.Inf(1))-math.Abs(want)) || math.IsNaN(got) != math.IsNaN(want) {
			t.Fatalf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	xs := []float64{0, 1, -1, 1e-4, 700, -700, -745, 710, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 50000 {
		xs = append(xs, r.Float64(), 1400*(r.Float64()-0.5), math.Exp(-40*r.Float64()))
	}
	for _, x := range xs {
		within("exp", x, exp(x), math.Exp(x))
		within("log1p", x, log1p(x), math.Log1p(x))
	}
	within("log", 0x1p-1060, log(0x1p-1060), -1060*math.Ln2)
}

func Example() {
	x := Input(0, 2)
	m := Compile(2, Sum(Square(Sub(x, Const(1, 2)))), nil).NewMachine()
	grad := make([]float64, 2)
	fmt.Println(m.Gradient(grad, []float64{4, 6}), grad)
	// Output: 25 [6 8]
}
