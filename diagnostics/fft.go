package diagnostics

import (
	"math"
	"math/cmplx"
)

// An fft is a discrete Fourier transform by decimation in frequency, in place.
// It leaves the frequencies scrambled, which a sum of power spectra can afford.
// gonum's transform, several times slower, took most of the time of a summary
// of slowly mixing chains.
type fft struct {
	stages []stage
	place  []int32 // where transform leaves each frequency
}

// A stage splits every block into radix blocks, each to be transformed alone.
type stage struct {
	radix, block int
	twiddles     []complex128 // radix-1 for each butterfly of a block
}

// fftLength returns the least 2ᵏ or 5·2ᵏ that is at least n, and at least 16.
func fftLength(n int) int {
	size := 16
	for size < n {
		size *= 2
	}
	if smaller := size / 8 * 5; smaller >= max(n, 20) {
		return smaller
	}
	return size
}

// newFFT prepares a transform of a size that fftLength returned.
func newFFT(size int) *fft {
	f := &fft{place: make([]int32, size)}
	for block := size; block > 1; {
		s := stage{radix: 4, block: block}
		if block%5 == 0 {
			s.radix = 5
		} else if block%3 == 2 { // an odd power of two
			s.radix = 2
		}
		s.twiddles = make([]complex128, 0, block/s.radix*(s.radix-1))
		for j := range block / s.radix {
			for q := 1; q < s.radix; q++ {
				s.twiddles = append(s.twiddles, cmplx.Rect(1, -2*math.Pi*float64(j*q)/float64(block)))
			}
		}
		f.stages = append(f.stages, s)
		block /= s.radix
	}
	for frequency := range f.place {
		rest := frequency
		for _, s := range f.stages {
			f.place[frequency] += int32(rest % s.radix * (s.block / s.radix))
			rest /= s.radix
		}
	}
	return f
}

func (f *fft) transform(x []complex128) {
	for _, s := range f.stages[:len(f.stages)-1] {
		for start := 0; start < len(x); start += s.block {
			switch block := x[start : start+s.block]; s.radix {
			case 2:
				split2(block, s.twiddles)
			case 4:
				split4(block, s.twiddles)
			default:
				split5(block, s.twiddles)
			}
		}
	}
	// The last stage has blocks of four, whose twiddles are all 1.
	for ; len(x) >= 4; x = x[4:] {
		x[0], x[1], x[2], x[3] = dft4(x[0], x[1], x[2], x[3])
	}
}

func timesMinusI(z complex128) complex128       { return complex(imag(z), -real(z)) }
func scaled(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func dft4(a, b, c, d complex128) (_, _, _, _ complex128) {
	a, c, b, d = a+c, a-c, b+d, timesMinusI(b-d)
	return a + b, c + d, a - b, c - d
}

func split2(x, twiddles []complex128) {
	a, b := x[:len(twiddles)], x[len(twiddles):][:len(twiddles)]
	for j, w := range twiddles {
		a[j], b[j] = a[j]+b[j], (a[j]-b[j])*w
	}
}

func split4(x, twiddles []complex128) {
	n := len(x) / 4
	a, b, c, d := x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n]
	for j := range a {
		w := (*[3]complex128)(twiddles[3*j:])
		y0, y1, y2, y3 := dft4(a[j], b[j], c[j], d[j])
		a[j], b[j], c[j], d[j] = y0, y1*w[0], y2*w[1], y3*w[2]
	}
}

func split5(x, twiddles []complex128) {
	sin1, cos1 := math.Sincos(2 * math.Pi / 5)
	sin2, cos2 := math.Sincos(4 * math.Pi / 5)
	n := len(x) / 5
	a, b, c, d, e := x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n], x[4*n:][:n]
	for j, first := range a {
		w := (*[4]complex128)(twiddles[4*j:])
		sum1, sum2 := b[j]+e[j], c[j]+d[j]
		diff1, diff2 := timesMinusI(b[j]-e[j]), timesMinusI(c[j]-d[j])
		even1, odd1 := first+scaled(cos1, sum1)+scaled(cos2, sum2), scaled(sin1, diff1)+scaled(sin2, diff2)
		even2, odd2 := first+scaled(cos2, sum1)+scaled(cos1, sum2), scaled(sin2, diff1)-scaled(sin1, diff2)
		a[j] = first + sum1 + sum2
		b[j], e[j] = (even1+odd1)*w[0], (even1-odd1)*w[3]
		c[j], d[j] = (even2+odd2)*w[1], (even2-odd2)*w[2]
	}
}
