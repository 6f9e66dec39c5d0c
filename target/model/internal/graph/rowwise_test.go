package graph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

const (
	manyRows = leastBlocked + 2*blockRows + 1 // the last block has one
	shared   = 12                             // inputs, before one for each row
)

// rowFormulas makes random formulas on manyRows rows.
type rowFormulas struct {
	*rand.Rand
	made []*Node
}

func (r *rowFormulas) data(n int) *Node {
	values := make([]float64, n)
	for i := range values {
		values[i] = r.NormFloat64()
	}
	return Const(values...)
}

func (r *rowFormulas) scalar() *Node { return Exp(Input(r.IntN(shared), 1)) }

func (r *rowFormulas) vector(depth int) (a *Node) {
	defer func() { r.made = append(r.made, a) }()
	if depth == 0 {
		switch r.IntN(5) {
		case 0:
			return MatMul(r.data(3*manyRows), Input(0, 3), manyRows)
		case 1:
			return GatherFunc(Input(3, 9), manyRows, func(int) int { return r.IntN(9) })
		case 2:
			return Input(shared, manyRows)
		}
		return Mul(r.data(manyRows), r.scalar())
	}
	x := r.vector(depth - 1)
	switch r.IntN(11) {
	case 0:
		return Add(x, r.made[r.IntN(len(r.made))])
	case 1:
		return Mul(x, r.vector(0))
	case 2:
		return Add(Mul(Square(Add(x, r.scalar())), r.scalar()), r.scalar())
	case 3:
		return LogAddExp(x, r.vector(depth-1))
	case 4:
		return Log1p(Square(x))
	case 5:
		return Sub(x, Scale(1.0/manyRows, Sum(x))) // a sum that the rows need
	case 6:
		return GatherFunc(x, manyRows, func(i int) int { return (i + 1) % manyRows })
	case 7:
		return Where(Less(x, Const(0.1)), x, Log(x)) // with a NaN that is not chosen
	case 8:
		return Deviance(r.scalar(), Logistic(x))
	}
	return Mul(Add(x, r.data(manyRows)), r.scalar())
}

func (r *rowFormulas) total() *Node {
	terms := []*Node{r.vector(r.IntN(4)), Square(r.vector(2))}
	if r.IntN(3) == 0 { // the total is not linear in this one
		terms = append(terms, Sqrt(Sum(Square(r.vector(1)))))
	}
	return Total(terms...)
}

func TestBlocksOfRowsChangeOnlyTheRounding(t *testing.T) {
	const dim = shared + manyRows
	formulas, lifted := 60, 0
	if testing.Short() {
		formulas = 8
	}
	for seed := range formulas {
		r := &rowFormulas{Rand: rand.New(rand.NewPCG(mctest.Seed(1), uint64(seed)))}
		out, x := r.total(), Scale(0.3, r.data(dim)).Value()
		blocks := CompileDensity(dim, out)
		if blocks.whole != nil {
			lifted++
		}
		want, got, again := make([]float64, dim), make([]float64, dim), make([]float64, dim)
		machine, wantValue := blocks.NewMachine(), Compile(dim, out, nil).NewMachine().Gradient(want, x)
		value := machine.Gradient(got, x)
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-10*(1+math.Abs(b)) }
		if !near(value, wantValue) || !slices.EqualFunc(got, want, near) {
			t.Errorf("formula %d is %g with the gradient %g, want %g and %g", seed, value, got[:shared+1], wantValue, want[:shared+1])
		}
		machine.Workers = 3
		for range 3 { // the first sets the pace
			if machine.Run(x)[0] != value || machine.Gradient(again, x) != value || !slices.Equal(again, got) {
				t.Fatalf("three workers change formula %d", seed)
			}
		}
	}
	if lifted < formulas/2 {
		t.Errorf("only %d of %d formulas ran in blocks", lifted, formulas)
	}
}

func TestWorkersAllocateNothingAndHandOnAPanic(t *testing.T) {
	slow := func(x float64) (float64, float64) {
		if x > 100 {
			panic("too large")
		}
		return math.Gamma(1 + x*x), 0
	}
	r := &rowFormulas{Rand: rand.New(rand.NewPCG(1, 1))}
	machine := CompileDensity(1, Total(Map(slow, Mul(r.data(manyRows), Input(0, 1))))).NewMachine()
	machine.Workers = 2
	grad, x := []float64{0}, []float64{0.1}
	for range 10 {
		machine.Gradient(grad, x)
	}
	if count := testing.AllocsPerRun(50, func() { machine.Gradient(grad, x) }); count > 0 {
		t.Errorf("a gradient allocates %g times", count)
	}
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	machine.Run([]float64{1000})
}
