package plot

import (
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
)

const mostDefaultBins = 60

// binning returns the axis of a histogram and its number of bars, which is bins
// unless that is 0.
func (s sample) binning(label string, bins int) (axis, int) {
	lo, hi := s.centralRange()
	x := newAxis(label, lo, hi)
	if bins > 0 {
		return x, bins
	}
	// Freedman and Diaconis's rule, with limits.
	wanted := x.width() * math.Cbrt(float64(len(s))) / (2 * (s.quantile(0.75) - s.quantile(0.25)))
	if !(wanted <= mostDefaultBins) {
		wanted = mostDefaultBins
	}
	wanted = max(wanted, min(25, math.Sqrt(float64(len(s)))))
	if !s.whole() || len(s) == 0 {
		return x, int(wanted) | 1 // odd, to centre a constant
	}
	width := 1.0
	if hi-lo >= mostDefaultBins {
		width = math.Ceil((hi - lo + 1) / wanted)
	}
	return wholeBinning(label, lo, hi, width)
}

// wholeBinning gives each bar equally many whole numbers, or the bars would alternate.
func wholeBinning(label string, lo, hi, width float64) (axis, int) {
	if lo == hi {
		lo, hi = lo-2, hi+2
	}
	bars := math.Ceil((hi - lo + 1) / width)
	return axis{label: label, lo: lo - 0.5, hi: lo - 0.5 + bars*width, whole: true}, int(bars)
}

// counts returns the number of draws in each of bins equal parts of x.
func (s sample) counts(x axis, bins int) []float64 {
	heights := make([]float64, bins)
	for _, v := range s {
		if x.lo <= v && v <= x.hi {
			heights[min(int(x.unit(v)*float64(bins)), bins-1)]++
		}
	}
	return heights
}

// densities is counts, scaled as a density.
func (s sample) densities(x axis, bins int) []float64 {
	heights := s.counts(x, bins)
	for i := range heights {
		heights[i] *= float64(bins) / float64(max(len(s), 1)) / x.width()
	}
	return heights
}

// smoothed returns a Gaussian kernel estimate of the density along x, and its peak.
func (s sample) smoothed(x axis) (curve []point, peak float64) {
	const bins = 200
	raw := s.densities(x, bins)
	width := clamp(bins*s.bandwidth()/x.width(), 0.8, bins/4) // in bins
	kernel, total := make([]float64, int(4*width)+1), -1.0
	for i := range kernel {
		kernel[i] = math.Exp(-float64(i*i) / (2 * width * width))
		total += 2 * kernel[i]
	}
	curve = make([]point, bins)
	for i := range curve {
		sum := 0.0
		for offset := 1 - len(kernel); offset < len(kernel); offset++ {
			j := i + offset
			reflected := min(max(j, -1-j), 2*bins-1-j)
			sum += raw[reflected] * kernel[max(offset, -offset)]
		}
		curve[i] = point{x.lo + x.width()*((float64(i)+0.5)/bins), sum / total}
		peak = max(peak, curve[i].y)
	}
	return curve, peak
}

// bandwidth is the rule for a normal, but with the spread judged by the densest
// quarter of the draws, so that distant modes are not smoothed away.
func (s sample) bandwidth() float64 {
	const normalQuarter = 0.637 // the width of a standard normal's central quarter
	lo, hi := diagnostics.HDI([][]float64{s}, 0.25)
	if spread := (hi - lo) / normalQuarter; spread > 0 {
		return 1.2 * spread * math.Pow(float64(len(s)), -0.2)
	}
	return 0
}
