package optimise

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

const (
	// An arm is long enough if the density bends along it by 1, to within this factor.
	// Differences that wide are blind to noise in the last digits.
	bendSlack = 4
	// Far out, the bend must also stand above the rounding of the log density.
	relativeBend = 1e-8
	// An arm's length first changes tenfold at most. Squaring that reaches any unit in a few tries.
	firstLeap = 10
	// maxTries is enough to leap to either end of the floats, and to bisect the last leap.
	maxTries = 24
)

// Batch sets dst[i] to a log density at xs[i], which is finite or -Inf.
type Batch func(dst []float64, xs [][]float64)

// An arm is an axis of a stencil, with the rise of the log density at its two ends.
type arm struct {
	axis          []float64
	ahead, behind float64 // only behind is ever -Inf alone
}

// walled reports whether an end of the arm is outside the support.
func (a *arm) walled() bool { return math.IsInf(a.behind, -1) }

func (a *arm) bend() float64 { return -a.ahead - a.behind }

// size is what the density does along the arm, and power how that grows with its length.
func (a *arm) size() (size, power float64) {
	if a.walled() {
		return math.Abs(a.ahead), 1
	}
	return math.Abs(a.bend()), 2
}

// A stencil is a point, and an arm for each coordinate.
type stencil struct {
	f         Batch
	x         []float64
	logProb   float64
	arms      []arm
	logVolume float64 // that the axes span

	best        []float64 // the highest point that was tried
	bestLogProb float64
	metWall     bool
}

func newStencil(f Batch, x []float64, logProb float64) *stencil {
	s := &stencil{f: f, x: x, logProb: logProb, arms: make([]arm, len(x)), best: x, bestLogProb: logProb}
	s.alignAxes()
	return s
}

// alignAxes makes the axes those of the coordinates, each as long as the last ones reached in it.
func (s *stencil) alignAxes() {
	reach := make([]float64, len(s.x))
	for _, a := range s.arms {
		for i, v := range a.axis {
			reach[i] = max(reach[i], math.Abs(v))
		}
	}
	s.logVolume = 0
	for i := range s.arms {
		if reach[i] == 0 {
			reach[i] = 1
		}
		s.arms[i].axis = make([]float64, len(s.x))
		s.arms[i].axis[i] = reach[i]
		s.logVolume += math.Log(reach[i])
	}
}

// rises returns how far the log density is above the centre's at each point.
func (s *stencil) rises(points [][]float64) []float64 {
	values := make([]float64, len(points))
	s.f(values, points)
	for i, v := range values {
		if v > s.bestLogProb {
			s.best, s.bestLogProb = points[i], v
		}
		s.metWall = s.metWall || math.IsInf(v, -1)
		values[i] = v - s.logProb
	}
	return values
}

func along(x []float64, t float64, axis []float64) []float64 {
	y := make([]float64, len(x))
	vec.AddScaled(y, x, t, axis)
	return y
}

// A sizing is the search for one arm's length, as a multiple of its axis.
type sizing struct {
	*arm
	length, leap float64
	short, long  float64 // the bracket
	atShort      [2]float64
}

// resize brings every arm to about the density's width, and reports whether all had that already.
func (s *stencil) resize() (unchanged bool) {
	goal := max(1, relativeBend*math.Abs(s.logProb))
	open := make([]*sizing, len(s.arms))
	for i := range open {
		open[i] = &sizing{arm: &s.arms[i], length: 1, leap: firstLeap, long: math.Inf(1)}
	}
	tries := 0
	for ; len(open) > 0; tries++ {
		var points [][]float64
		for _, z := range open {
			points = append(points, along(s.x, z.length, z.axis), along(s.x, -z.length, z.axis))
		}
		rises, rest := s.rises(points), open[:0]
		for i, z := range open {
			if z.take(rises[2*i], rises[2*i+1], goal, tries == maxTries) {
				s.logVolume += math.Log(math.Abs(z.length))
				vec.Affine(z.axis, z.length, z.axis, 0)
			} else {
				rest = append(rest, z)
			}
		}
		open = rest
	}
	return tries == 1
}

// take is given the rises at the length tried, and reports whether the search is over.
func (z *sizing) take(ahead, behind, goal float64, last bool) (done bool) {
	if math.IsInf(ahead, -1) && !math.IsInf(behind, -1) {
		vec.Affine(z.axis, -1, z.axis, 0)
		ahead, behind, z.atShort = behind, ahead, [2]float64{z.atShort[1], z.atShort[0]}
	}
	z.ahead, z.behind = ahead, behind
	size, power := z.size()
	switch reach := z.length * math.Sqrt(vec.SumSquares(z.axis)); {
	case size < goal/bendSlack && reach < horizon:
		z.short, z.atShort = z.length, [2]float64{ahead, behind}
	case size > goal*bendSlack && reach > 1/horizon:
		z.long = z.length
	default:
		return true
	}
	if last || z.long < 2*z.short { // at a wall or a cliff
		if z.short > 0 {
			z.length, z.ahead, z.behind = z.short, z.atShort[0], z.atShort[1]
		}
		if math.IsInf(z.ahead, -1) && !z.walled() {
			vec.Affine(z.axis, -1, z.axis, 0)
			z.ahead, z.behind = z.behind, z.ahead
		}
		return true
	}
	factor := math.Pow(goal/size, 1/power)
	if limited := min(max(factor, 1/z.leap), z.leap); limited != factor {
		factor, z.leap = limited, min(z.leap*z.leap, 1e32)
	}
	z.length *= factor
	if z.short > 0 && !math.IsInf(z.long, 1) {
		z.length = math.Sqrt(z.short) * math.Sqrt(z.long)
	}
	return false
}

// width returns the standard deviation along an arm, as a multiple of its axis.
func (a *arm) width() float64 {
	if size, _ := a.size(); !a.walled() {
		return 1 / math.Sqrt(max(size, 1.0/bendSlack))
	}
	return 1
}

// logWidths returns the logarithm of the volume that the standard deviations span.
func (s *stencil) logWidths() float64 {
	sum := s.logVolume
	for i := range s.arms {
		sum += math.Log(s.arms[i].width())
	}
	return sum
}

// LogWidths is [Curvature.LogVolume] without a gradient, and without the correlations.
func LogWidths(f Batch, x []float64, logProb float64) float64 {
	s := newStencil(f, x, logProb)
	s.resize()
	return s.logWidths()
}
