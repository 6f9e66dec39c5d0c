package diagnostics

import (
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// lagSums gives Σ x[i]·x[i+lag], over all pieces of a series. A chain that mixes
// well needs only a few lags, which are cheapest as dot products. Once those
// have cost about as much as a Fourier transform, one transform gives the rest.
type lagSums struct {
	x   []float64
	n   int       // length of a piece
	all []float64 // the sum at every lag; empty before the transform

	fft             *fourier.FFT
	padded          []float64
	spectrum, power []complex128
}

// directLagsPerBit times log₂ n dot products cost about one transform.
const directLagsPerBit = 8

func (l *lagSums) reset(x []float64, n int) { l.x, l.n, l.all = x, n, nil }

func (l *lagSums) at(lag int) float64 {
	if l.all == nil && lag > directLagsPerBit*bits.Len(uint(l.n)) {
		l.transform()
	}
	if l.all != nil {
		return l.all[lag]
	}
	sum := 0.0
	for start := 0; start < len(l.x); start += l.n {
		piece := l.x[start : start+l.n]
		sum += vec.Dot(piece[:l.n-lag], piece[lag:])
	}
	return sum
}

// transform adds up the pieces' power spectra, so that it inverts only once.
func (l *lagSums) transform() {
	size := fastLength(2 * l.n)
	if l.fft == nil || l.fft.Len() != size {
		l.fft = fourier.NewFFT(size)
		l.padded = make([]float64, size)
		l.spectrum = make([]complex128, size/2+1)
		l.power = make([]complex128, size/2+1)
	}
	clear(l.padded)
	clear(l.power)
	scale := 1 / float64(size)
	for start := 0; start < len(l.x); start += l.n {
		copy(l.padded, l.x[start:start+l.n])
		for i, c := range l.fft.Coefficients(l.spectrum, l.padded) {
			l.power[i] += complex((real(c)*real(c)+imag(c)*imag(c))*scale, 0)
		}
	}
	l.all = l.fft.Sequence(l.padded, l.power)[:l.n]
}

// fastLength returns a length of at least n, and not much more, that has only
// small prime factors.
func fastLength(n int) int {
	best := 0
	for _, size := range [...]int{2, 6, 10} {
		for size < n {
			size *= 2
		}
		if best == 0 || size < best {
			best = size
		}
	}
	return best
}
