package vec

import (
	"math"
	"slices"
	"testing"
)

type product struct {
	name            string
	call            func(dst, a, x []float64)
	transposed, add bool
}

var products = []product{
	{"MatVec", MatVec, false, false},
	{"MatVecAdd", MatVecAdd, false, true},
	{"MatTVec", MatTVec, true, false},
	{"MatTVecAdd", MatTVecAdd, true, true},
	{"MatTVecAddAhead", MatTVecAddAhead, true, true},
}

// lengths returns the lengths of dst and x for a matrix of the given shape.
func (p product) lengths(rows, cols int) (dst, x int) {
	if p.transposed {
		return cols, rows
	}
	return rows, cols
}

func (p product) define(dst, a, x []float64) []float64 {
	want := make([]float64, len(dst))
	if p.add {
		copy(want, dst)
	}
	for k, v := range a {
		if p.transposed {
			want[k/len(x)] += v * x[k%len(x)]
		} else {
			want[k%len(dst)] += v * x[k/len(dst)]
		}
	}
	return want
}

func (p product) check(t *testing.T, dst, a, x []float64) {
	t.Helper()
	if !p.add {
		Fill(dst, math.NaN())
	}
	want := p.define(dst, a, x)
	var aligned []float64
	for _, shift := range []int{0, 1 + len(a)%7} {
		gdst, ga, gx := newGuarded(dst, shift), newGuarded(a, 3*shift%8), newGuarded(x, 5*shift%8)
		p.call(gdst.values, ga.values, gx.values)
		switch {
		case !gdst.intact() || !ga.intact() || !gx.intact() || !slices.Equal(ga.values, a) || !slices.Equal(gx.values, x):
			t.Fatalf("%s, %d from %d: wrote outside dst", p.name, len(dst), len(x))
		case !slices.EqualFunc(gdst.values, want, near):
			t.Fatalf("%s, %d from %d:\n got %v\nwant %v", p.name, len(dst), len(x), gdst.values, want)
		case shift > 0 && !slices.EqualFunc(gdst.values, aligned, same):
			t.Fatalf("%s, %d from %d: the result changes with the alignment", p.name, len(dst), len(x))
		}
		aligned = gdst.values
	}
}

func TestProductsAtEveryShape(t *testing.T) {
	r := newRand(4)
	values := draw(1<<15, signed, r)
	take := func(n int) []float64 { return slices.Clone(values[r.IntN(len(values)-n):][:n]) }
	onEveryPath(t, func(t *testing.T) {
		for _, long := range testLengths() {
			for short := range 10 {
				for _, p := range products {
					p.check(t, take(long), take(long*short), take(short))
					p.check(t, take(short), take(long*short), take(long))
				}
			}
		}
	})
}

func TestProductsCheckTheShape(t *testing.T) {
	for _, p := range products {
		for _, n := range []int{11, 13} {
			if !panics(func() { p.call(make([]float64, 3), make([]float64, n), make([]float64, 4)) }) {
				t.Errorf("%s accepts %d elements for 12", p.name, n)
			}
		}
	}
}
