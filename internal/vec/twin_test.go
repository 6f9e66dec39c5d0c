package vec

import (
	"slices"
	"testing"
)

// testLengths are 0 to 70, and a few around the ends of the longer blocks.
func testLengths() []int {
	lengths := []int{95, 96, 127, productBlock, productBlock + 1, 2*productBlock + 7}
	for n := range 71 {
		lengths = append(lengths, n)
	}
	return lengths
}

// run calls f on guarded copies of v, aliased as told, at alignments that
// depend on shift, and returns the copies.
func (f routine) run(t *testing.T, v operands, alias []int, shift int) (operands, results) {
	t.Helper()
	copies := make([]guarded, len(v))
	for i := range v {
		copies[i] = newGuarded(v[i], shift*(i+1)%8)
	}
	after := make(operands, len(v))
	for i := range v {
		after[i] = copies[alias[i]].values
	}
	returned := f.call(after)
	for i, g := range copies {
		if !g.intact() {
			t.Fatalf("length %d: wrote outside operand %d", len(v[0]), i)
		}
		if !slices.Contains(alias[:f.outputs], i) && !slices.Equal(g.values, v[i]) {
			t.Fatalf("length %d: changed operand %d", len(v[0]), i)
		}
	}
	return after[:f.outputs], returned
}

// layouts are the routine's permitted aliasings, after the one with none.
func (f routine) layouts() [][]int {
	return append([][]int{[]int{0, 1, 2, 3, 4, 5}[:len(f.fill)]}, f.aliases...)
}

func agree(a, b operands, ra, rb results, equal func(x, y float64) bool) bool {
	equalSlices := func(x, y []float64) bool { return slices.EqualFunc(x, y, equal) }
	return slices.EqualFunc(a, b, equalSlices) && equal(ra.first, rb.first) && equal(ra.second, rb.second)
}

func TestTwinsMatchTheirDefinitions(t *testing.T) {
	defer Use(plain)()
	r := newRand(1)
	for _, f := range routines {
		for _, n := range testLengths() {
			v := f.draw(n, r)
			for _, alias := range f.layouts() {
				want, wantSums := make(operands, f.outputs), results{}
				element := make([]float64, len(v))
				for i := range n {
					for j := range v {
						element[j] = v[alias[j]][i]
					}
					outputs, terms := f.define(element)
					for j, value := range outputs {
						want[j] = append(want[j], value)
					}
					wantSums.first += terms.first
					wantSums.second += terms.second
				}
				if got, sums := f.run(t, v, alias, 1); !agree(got, want, sums, wantSums, near) {
					t.Fatalf("%s, length %d, aliases %v:\n got %v %v\nwant %v %v", f.name, n, alias, got, sums, want, wantSums)
				}
			}
		}
	}
}

func TestPathsMatchTheTwinsAtAnyAlignment(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		r := newRand(2)
		for _, f := range routines {
			for _, n := range testLengths() {
				v := f.draw(n, r)
				for _, alias := range f.layouts() {
					restore := Use(plain)
					want, wantSums := f.run(t, v, alias, 0)
					restore()
					got, sums := f.run(t, v, alias, 0)
					if !agree(got, want, sums, wantSums, near) {
						t.Fatalf("%s, length %d, aliases %v:\n got %v %v\nwant %v %v", f.name, n, alias, got, sums, want, wantSums)
					}
					for _, shift := range []int{1, 4, 1 + r.IntN(7)} {
						if moved, movedSums := f.run(t, v, alias, shift); !agree(moved, got, movedSums, sums, same) {
							t.Fatalf("%s, length %d: the result changes with the alignment", f.name, n)
						}
					}
				}
			}
		}
	})
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func TestUnequalLengthsPanic(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		for _, f := range routines {
			for i := range f.fill {
				for _, n := range []int{8, 10} {
					v := f.draw(9, newRand(3))
					v[i] = make([]float64, n)
					if len(v) > 1 && !panics(func() { f.call(v) }) {
						t.Errorf("%s accepts %d elements for 9 in operand %d", f.name, n, i)
					}
				}
			}
		}
	})
}

func TestNothingAllocatesOrEscapes(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		allocations := testing.AllocsPerRun(3, func() {
			var storage [3][9]float64
			x, y, z := storage[0][:], storage[1][:], storage[2][:]
			Add(z, x, y)
			Sub(z, x, y)
			Mul(z, x, y)
			Div(z, x, y)
			MulAdd(z, x, y)
			AddScaled(z, x, 2, y)
			Affine(z, 2, x, 3)
			Fill(z, Sum(x)+Dot(x, y)+SumSquares(x)+SumLog(x))
			Exp(z, x)
			Log(z, x)
			Log1p(z, x)
			Logistic(z, x)
			BernoulliLogit(z, x, y)
			LogAddExp(z, y, x, x)
			KickDrift(x, y, x, y, z, z, 1)
			Kick(x, y, z, z, 1)
			AddScaledNorm(x, 2, y)
			SumDots(z, x, y, x, y)
			MatVec(z[:3], x, y[:3])
			MatVecAdd(z[:3], x, y[:3])
			MatTVec(z[:3], x, y[:3])
			MatTVecAdd(z[:3], x, y[:3])
		})
		if allocations != 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}

func TestUse(t *testing.T) {
	paths := Paths()
	fastest := paths[len(paths)-1]
	if Current() != fastest {
		t.Fatalf("the default path is %v of %v", Current(), paths)
	}
	for _, p := range paths {
		restore := Use(p)
		during := Current()
		restore()
		if during != p || Current() != fastest {
			t.Errorf("Use(%v) gave %v and restored %v", p, during, Current())
		}
	}
	if !panics(func() { Use(fastest + 1) }) {
		t.Error("Use accepts a path that the CPU lacks")
	}
}
