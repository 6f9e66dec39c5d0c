package diagnostics

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestSortAgreesWithSlices(t *testing.T) {
	r := random(1)
	for name, draw := range map[string]func() float64{
		"normal":          r.NormFloat64,
		"Cauchy":          func() float64 { return r.NormFloat64() / r.NormFloat64() },
		"every magnitude": func() float64 { return math.Ldexp(r.NormFloat64(), int(r.Uint64()%2080)-1060) },
		"ties":            func() float64 { return math.Round(2 * r.NormFloat64()) },
		"tight clusters":  func() float64 { return float64(r.Uint64()%3) + 1e-12*r.Float64() },
		"adjacent cells":  func() float64 { return math.Floor(r.Float64()+0.002) + 1e-6*r.Float64() },
		"subnormal":       func() float64 { return float64(r.Uint64()%500) * math.SmallestNonzeroFloat64 },
		"range overflows": func() float64 { return (2*r.Float64() - 1) * math.MaxFloat64 },
		"infinite":        func() float64 { return r.NormFloat64() / float64(r.Uint64()%20) },
	} {
		for _, n := range []int{1, 2, minRadixSort - 1, minRadixSort, 3001} {
			var s sample
			s.load(build(1, n, func(_, _ int) float64 { return draw() }))
			want, seen := slices.Sorted(slices.Values(s.values)), make([]bool, n)
			for i, e := range s.ascending() {
				if e.value != want[i] || s.values[e.index] != e.value || seen[e.index] {
					t.Fatalf("%s, n = %d: place %d holds %+v, want the value %g", name, n, i, e, want[i])
				}
				seen[e.index] = true
			}
		}
	}
}

func TestFFTAgreesWithGonum(t *testing.T) {
	r := random(2)
	for n := 1; n < 6000; n += 1 + n/5 {
		size := fftLength(n)
		if size < n || size > max(16, 8*n/5) {
			t.Fatalf("fftLength(%d) = %d", n, size)
		}
		x := build(1, size, func(_, _ int) complex128 { return complex(r.NormFloat64(), r.NormFloat64()) })[0]
		want := fourier.NewCmplxFFT(size).Coefficients(nil, x)
		f := newFFT(size)
		f.transform(x)
		for frequency, place := range f.place {
			if cmplx.Abs(x[place]-want[frequency]) > 1e-10 {
				t.Fatalf("size %d, frequency %d: got %v, want %v", size, frequency, x[place], want[frequency])
			}
		}
	}
}

func TestLagSumsByTransformEqualTheDefinition(t *testing.T) {
	r := random(3)
	var sums lagSums // reused, as in a summary
	for _, shape := range [][2]int{{1, 2}, {1, 64}, {2, 65}, {3, 65}, {8, 80}, {5, 81}} {
		pieces := ar1(shape[0], shape[1], 0.8, r)
		sums.reset(slices.Concat(pieces...), shape[1])
		sums.transform()
		for lag := range shape[1] {
			want := 0.0
			for _, piece := range pieces {
				for i := range piece[lag:] {
					want += piece[i] * piece[i+lag]
				}
			}
			mctest.Close(t, fmt.Sprint(shape, " lag ", lag), sums.at(lag), want, 1e-10)
		}
	}
}
