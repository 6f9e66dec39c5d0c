package vec

import (
	"math"
	"math/rand/v2"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// operands are a routine's slices, in the order of its parameters.
type operands [][]float64

// results are the numbers that a routine returns.
type results struct{ first, second float64 }

// A filler draws one element of an operand.
type filler func(r *rand.Rand) float64

func signed(r *rand.Rand) float64   { return 2 * r.NormFloat64() }
func positive(r *rand.Rand) float64 { return math.Exp(signed(r)) }
func outcome(r *rand.Rand) float64  { return float64(r.IntN(2)) }

// A routine describes a function whose slices all have one length.
type routine struct {
	name    string
	fill    []filler // one for each operand
	outputs int      // the operands that are written come first
	aliases [][]int  // in each, operand i is the same slice as operand alias[i]
	call    func(v operands) results
	// define gives the outputs and the terms of the results for one element.
	define func(e []float64) (outputs []float64, terms results)
}

func signedOperands(n int) []filler {
	return []filler{signed, signed, signed, signed, signed, signed}[:n]
}

func only(v ...float64) ([]float64, results) { return v, results{} }

func unary(name string, f func(dst, x []float64), x filler, define func(float64) float64) routine {
	return routine{name, []filler{signed, x}, 1, [][]int{{1, 1}},
		func(v operands) (_ results) { f(v[0], v[1]); return },
		func(e []float64) ([]float64, results) { return only(define(e[1])) }}
}

func binary(name string, f func(dst, x, y []float64), define func(dst, x, y float64) float64) routine {
	return routine{name, signedOperands(3), 1, [][]int{{1, 1, 2}, {2, 1, 2}, {1, 1, 1}},
		func(v operands) (_ results) { f(v[0], v[1], v[2]); return },
		func(e []float64) ([]float64, results) { return only(define(e[0], e[1], e[2])) }}
}

func reduction(name string, f func(x []float64) float64, x filler, term func(float64) float64) routine {
	return routine{name, []filler{x}, 0, nil,
		func(v operands) results { return results{first: f(v[0])} },
		func(e []float64) ([]float64, results) { return nil, results{first: term(e[0])} }}
}

func naiveLogistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

var routines = []routine{
	binary("Add", Add, func(_, x, y float64) float64 { return x + y }),
	binary("Sub", Sub, func(_, x, y float64) float64 { return x - y }),
	binary("Mul", Mul, func(_, x, y float64) float64 { return x * y }),
	binary("Div", Div, func(_, x, y float64) float64 { return x / y }),
	binary("MulAdd", MulAdd, func(dst, x, y float64) float64 { return dst + x*y }),
	binary("AddScaled", func(dst, x, y []float64) { AddScaled(dst, x, 0.3, y) },
		func(_, x, y float64) float64 { return x + 0.3*y }),
	unary("Affine", func(dst, x []float64) { Affine(dst, 0.3, x, -2) }, signed,
		func(x float64) float64 { return 0.3*x - 2 }),
	unary("Exp", Exp, signed, math.Exp),
	unary("Log", Log, positive, math.Log),
	unary("Log1p", Log1p, positive, math.Log1p),
	unary("Logistic", Logistic, signed, naiveLogistic),
	reduction("Sum", Sum, signed, func(x float64) float64 { return x }),
	reduction("SumSquares", SumSquares, signed, func(x float64) float64 { return x * x }),
	reduction("SumLog", SumLog, positive, math.Log),
	{"Fill", signedOperands(1), 1, nil,
		func(v operands) (_ results) { Fill(v[0], 0.3); return },
		func([]float64) ([]float64, results) { return only(0.3) }},
	{"Dot", signedOperands(2), 0, nil,
		func(v operands) results { return results{first: Dot(v[0], v[1])} },
		func(e []float64) ([]float64, results) { return nil, results{first: e[0] * e[1]} }},
	{"KickDrift", signedOperands(6), 2, [][]int{{2, 1, 2, 3, 4, 5}, {0, 3, 2, 3, 4, 5}, {2, 3, 2, 3, 4, 5}},
		func(v operands) (_ results) { KickDrift(v[0], v[1], v[2], v[3], v[4], v[5], 0.3); return },
		func(e []float64) ([]float64, results) {
			p := e[3] + 0.15*e[4]
			return only(e[2]+0.3*e[5]*p, p)
		}},
	{"Kick", signedOperands(4), 2, [][]int{{0, 2, 2, 3}},
		func(v operands) results { return results{first: Kick(v[0], v[1], v[2], v[3], 0.3)} },
		func(e []float64) ([]float64, results) {
			p := e[0] + 0.15*e[2]*e[3]
			return []float64{p, e[2] * e[3]}, results{first: p * p}
		}},
	{"AddScaledNorm", signedOperands(2), 1, [][]int{{1, 1}},
		func(v operands) results { return results{first: AddScaledNorm(v[0], 0.3, v[1])} },
		func(e []float64) ([]float64, results) {
			p := e[0] + 0.3*e[1]
			return []float64{p}, results{first: p * p}
		}},
	{"SumDots", signedOperands(5), 1, [][]int{{1, 1, 2, 3, 4}, {2, 1, 2, 3, 4}, {1, 1, 2, 1, 2}},
		func(v operands) (r results) { r.first, r.second = SumDots(v[0], v[1], v[2], v[3], v[4]); return },
		func(e []float64) ([]float64, results) {
			sum := e[1] + e[2]
			return []float64{sum}, results{sum * e[3], sum * e[4]}
		}},
	{"BernoulliLogit", []filler{signed, signed, outcome}, 1, [][]int{{1, 1, 2}, {2, 1, 2}},
		func(v operands) results { return results{first: BernoulliLogit(v[0], v[1], v[2])} },
		func(e []float64) ([]float64, results) {
			return []float64{e[2] - naiveLogistic(e[1])}, results{first: e[2]*e[1] - math.Log(1+math.Exp(e[1]))}
		}},
	{"LogAddExp", signedOperands(4), 2, [][]int{{2, 3, 2, 3}, {3, 2, 2, 3}},
		func(v operands) (_ results) { LogAddExp(v[0], v[1], v[2], v[3]); return },
		func(e []float64) ([]float64, results) {
			sum := math.Exp(e[2]) + math.Exp(e[3])
			return only(math.Log(sum), math.Exp(e[2])/sum)
		}},
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(mctest.Seed(seed), 0)) }

func draw(n int, fill filler, r *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = fill(r)
	}
	return x
}

func (f routine) draw(n int, r *rand.Rand) operands {
	v := make(operands, len(f.fill))
	for i, fill := range f.fill {
		v[i] = draw(n, fill, r)
	}
	return v
}

// onEveryPath runs a subtest or sub-benchmark on each path that the CPU has.
func onEveryPath[T interface{ Run(string, func(T)) bool }](t T, f func(T)) {
	for _, p := range Paths() {
		t.Run(p.String(), func(t T) {
			defer Use(p)()
			f(t)
		})
	}
}

// same reports whether x and y have the same bits, or are both NaN.
func same(x, y float64) bool {
	return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
}

// near allows for the rounding of a few operations on numbers of modest size.
func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12*max(1, math.Abs(want)) }

// guard is a NaN, so that reading it spoils a result, and one that arithmetic
// changes, so that writing over it shows.
const guard = 0x7ff0_0000_dead_beef

// A guarded slice lies between two margins of guard values.
type guarded struct {
	values, before, after []float64
}

func newGuarded(x []float64, offset int) guarded {
	const margin = 8
	all := make([]float64, offset+len(x)+2*margin)
	for i := range all {
		all[i] = math.Float64frombits(guard)
	}
	start, end := margin+offset, margin+offset+len(x)
	copy(all[start:], x)
	return guarded{all[start:end], all[:start], all[end:]}
}

func (g guarded) intact() bool {
	for _, margin := range [][]float64{g.before, g.after} {
		for _, v := range margin {
			if math.Float64bits(v) != guard {
				return false
			}
		}
	}
	return true
}
