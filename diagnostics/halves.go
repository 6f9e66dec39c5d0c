package diagnostics

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// halves holds a series cut into pieces of equal length, as a rule the halves
// of chains, and compares the variance within pieces with that between them.
type halves struct {
	x       []float64 // after load, each piece less its mean
	n       int       // length of a piece
	means   []float64
	within  float64 // mean of the pieces' variances
	between float64 // variance of the pieces' means
	lags    lagSums
}

// reset returns room for a series, which the caller fills before load.
func (h *halves) reset(total, n int) []float64 {
	h.x, h.n = resize(h.x, total), n
	return h.x
}

func (h *halves) load() *halves {
	if h.n < 2 {
		h.within, h.between = math.NaN(), math.NaN()
		return h
	}
	pieces := len(h.x) / h.n
	h.means = resize(h.means, pieces)
	for i := range h.means {
		piece := h.x[i*h.n : (i+1)*h.n]
		h.means[i] = centre(piece, piece, 1)
	}
	h.within = vec.Dot(h.x, h.x) / float64(len(h.x)-pieces)
	h.between = 0
	if pieces > 1 {
		centre(h.means, h.means, 1)
		h.between = vec.Dot(h.means, h.means) / float64(pieces-1)
	}
	return h
}

// pooledVariance estimates the variance of the target, and exceeds it while
// the pieces disagree.
func (h *halves) pooledVariance() float64 {
	return h.within*float64(h.n-1)/float64(h.n) + h.between
}

func (h *halves) rHat() float64 { return math.Sqrt(h.pooledVariance() / h.within) }

// forecastLag is where ess judges how many more lags it will need.
const forecastLag = 12

// ess divides the number of draws by the integrated autocorrelation time. That
// sums autocorrelations in pairs for as long as the pairs are positive, and
// makes them fall (Geyer's initial monotone sequence).
func (h *halves) ess() float64 {
	variance := h.pooledVariance()
	if h.n < 3 || !(variance > 0) {
		return math.NaN()
	}
	total := float64(len(h.x))
	h.lags.reset(h.x, h.n)
	correlation := func(lag int) float64 { return 1 - (h.within-h.lags.at(lag)/total)/variance }

	even, odd := 1.0, correlation(1)
	lag, sum, ceiling := 0, 0.0, math.Inf(1)
	for lag < h.n-5 && even+odd > 0 {
		ceiling = min(ceiling, even+odd)
		sum += ceiling
		lag += 2
		if lag == forecastLag && odd > 0 {
			// At this rate of decay, four time constants bring it down to the noise.
			h.lags.expect(4 * forecastLag / math.Abs(math.Log(odd)))
		}
		even, odd = correlation(lag), correlation(lag+1)
	}
	// Half of the next pair steadies the estimate for antithetic chains.
	if even+odd < 0 {
		even = max(even, 0)
	}
	tau := 2*sum - 1 + even
	if lag == 0 {
		tau = 2 // no pair to go by: the cautious value that R's posterior gives
	}
	return total / max(tau, 1/math.Log10(total))
}
