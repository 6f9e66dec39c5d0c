package diagnostics

import (
	"math/bits"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// lagSums gives Σ x[i]·x[i+lag], over all pieces of a series. A chain that mixes
// well needs only a few lags, which are cheapest as dot products. One that needs
// many gets them all from Fourier transforms, in O(n log n).
type lagSums struct {
	x   []float64
	n   int       // length of a piece
	all []float64 // the sum at every lag; nil before the transform

	fft    *fft
	signal []complex128
	power  []float64
}

func (l *lagSums) reset(x []float64, n int) { l.x, l.n, l.all = x, n, nil }

// breakEven is the number of lags whose dot products cost about as much as the
// transforms.
func (l *lagSums) breakEven() int { return 8 * bits.Len(uint(l.n)) }

// expect says that lags up to about this one will be wanted.
func (l *lagSums) expect(lag float64) {
	if l.all == nil && lag > float64(l.breakEven()) && l.n > l.breakEven() {
		l.transform()
	}
}

func (l *lagSums) at(lag int) float64 {
	l.expect(float64(lag))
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

// transform adds up the pieces' power spectra, and transforms the sum back. It
// takes two pieces at a time as a + ib, since the real part of that signal's
// autocovariance is the sum of theirs.
func (l *lagSums) transform() {
	size := fftLength(2 * l.n)
	if len(l.signal) != size {
		l.fft, l.signal, l.power = newFFT(size), make([]complex128, size), make([]float64, size)
	}
	signal, power := l.signal, l.power[:size]
	clear(power)
	for rest := l.x; len(rest) > 0; {
		clear(signal[l.n:])
		if len(rest) == l.n {
			for i, a := range rest {
				signal[i] = complex(a, 0)
			}
			rest = nil
		} else {
			for i, b := range rest[l.n : 2*l.n] {
				signal[i] = complex(rest[i], b)
			}
			rest = rest[2*l.n:]
		}
		l.fft.transform(signal)
		for i, z := range signal {
			power[i] += real(z)*real(z) + imag(z)*imag(z)
		}
	}
	// A real spectrum's forward and inverse transforms have the same real part.
	for frequency, place := range l.fft.place {
		signal[frequency] = complex(power[place], 0)
	}
	l.fft.transform(signal)
	l.all = power[:l.n]
	for lag := range l.all {
		l.all[lag] = real(signal[l.fft.place[lag]]) / float64(size)
	}
}
