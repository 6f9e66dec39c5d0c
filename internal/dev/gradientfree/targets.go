// Package gradientfree holds densities with known moments, on which the methods that
// need no gradient are measured by their effective draws for each call.
package gradientfree

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// Problem is a density, as a user would first write it, and what is known of it.
type Problem struct {
	Name    string
	LogProb func(x []float64) float64 // on the natural scale, and safe for several goroutines
	Bounds  target.Bounds             // nil if there are none
	// Mean and SD are those of each coordinate. An SD is 0 if its estimate has no finite variance.
	Mean, SD []float64
}

// Target returns the density, which calls count at each evaluation if that is not nil.
func (p Problem) Target(count func()) target.LogDensity {
	t := target.Func(len(p.Mean), func(x []float64) float64 {
		if count != nil {
			count()
		}
		return p.LogProb(x)
	})
	if p.Bounds != nil {
		return target.Bounded(t, p.Bounds)
	}
	return t
}

// Standard returns the six densities of the comparison with emcee.
func Standard() []Problem {
	return []Problem{
		ridges("banana", 1, 0, 1, 0.5),
		correlated("normal5", 5), correlated("normal20", 20), student("student10", 10, 5), growth(),
		ridges("rosenbrock8", 7, 1, math.Sqrt(0.5), math.Sqrt(0.1)),
	}
}

// Awkward returns densities that are skewed, bent, heavy-tailed, rough, pressed against a wall or large.
func Awkward() []Problem {
	return []Problem{skewed(), student("student3", 3, 3), rough(), walled(), funnel(), product(), ring(), correlated("normal1", 1), correlated("normal50", 50), SidePeaks()}
}

func square(v float64) float64 { return v * v }

func fill(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

// ridges has a normal x, and n normals about its square.
func ridges(name string, n int, mean, sd, width float64) Problem {
	return Problem{
		Name: name,
		LogProb: func(x []float64) float64 {
			sum := square((x[0] - mean) / sd)
			for _, y := range x[1:] {
				sum += square((y - x[0]*x[0]) / width)
			}
			return -sum / 2
		},
		Mean: append([]float64{mean}, fill(n, mean*mean+sd*sd)...),
		SD:   append([]float64{sd}, fill(n, math.Sqrt(4*square(mean*sd)+2*square(sd*sd)+width*width))...),
	}
}

// autoregressive returns the squared distance of standard values whose correlations are rho^|i-j|.
func autoregressive(dim int, rho float64, z func(i int) float64) float64 {
	sum := square(z(0))
	for i := 1; i < dim; i++ {
		sum += square(z(i)-rho*z(i-1)) / (1 - rho*rho)
	}
	return sum
}

func correlated(name string, dim int) Problem {
	sd := floats.LogSpan(make([]float64, max(dim, 2)), 0.01, 100)[:dim]
	return Problem{
		Name: name, Mean: floats.ScaleTo(make([]float64, dim), 3, sd), SD: sd,
		LogProb: func(x []float64) float64 {
			return -autoregressive(dim, 0.9, func(i int) float64 { return x[i]/sd[i] - 3 }) / 2
		},
	}
}

func student(name string, dim int, freedom float64) Problem {
	sd := 0.0
	if freedom > 4 {
		sd = math.Sqrt(freedom / (freedom - 2))
	}
	return Problem{
		Name: name, Mean: fill(dim, 0), SD: fill(dim, sd),
		LogProb: func(x []float64) float64 {
			return -(freedom + float64(dim)) / 2 * math.Log1p(autoregressive(dim, 0.5, func(i int) float64 { return x[i] })/freedom)
		},
	}
}

// growth fits a logistic curve, with flat priors. Its moments are from quadrature.
func growth() Problem {
	curve := func(k, r, y0, t float64) float64 { return k / (1 + (k/y0-1)*math.Exp(-r*t)) }
	var readings []float64
	for t := 1.0; t <= 20; t++ {
		readings = append(readings, curve(500, 0.5, 10, t)+20*math.Sin(t*t))
	}
	return Problem{
		Name:   "growth",
		Bounds: target.Bounds{0: target.Interval(100, 1000), 1: target.Interval(0, 2), 2: target.Interval(0, 100), 3: target.Interval(0, 100)},
		Mean:   []float64{492.547, 0.52330, 8.4358, 15.585}, SD: []float64{6.613, 0.031565, 1.9883, 2.9717},
		LogProb: func(x []float64) (logProb float64) {
			for i, y := range readings {
				logProb -= square((y-curve(x[0], x[1], x[2], float64(i+1)))/x[3]) / 2
			}
			return logProb - float64(len(readings))*math.Log(x[3])
		},
	}
}

// SidePeaks fits a sine's period and amplitude to uneven readings. Its many other peaks
// are 130 or more below the main one, which takes up about 2% of the period's range.
func SidePeaks() Problem {
	var times, readings []float64
	for i := range 30 {
		t := 3.3*float64(i) + math.Sin(float64(i*i))
		times, readings = append(times, t), append(readings, 5*math.Sin(2*math.Pi*t/4.2))
	}
	return Problem{
		Name: "sidepeaks", Bounds: target.Bounds{0: target.Interval(1, 20), 1: target.Interval(0, 20)},
		Mean: []float64{4.1999587, 4.99910}, SD: []float64{0.0031196, 0.26119}, // by quadrature
		LogProb: func(x []float64) (logProb float64) {
			for i, t := range times {
				logProb -= square(readings[i]-x[1]*math.Sin(2*math.Pi*t/x[0])) / 2
			}
			return logProb
		},
	}
}

// skewed has the partial sums of six gamma variates of shape 2, with walls of -Inf.
func skewed() Problem {
	p := Problem{Name: "skewed", LogProb: func(x []float64) (logProb float64) {
		last := 0.0
		for _, v := range x {
			if v <= last {
				return math.Inf(-1)
			}
			logProb, last = logProb+math.Log(v-last)-(v-last), v
		}
		return logProb
	}}
	for i := 1.0; i <= 6; i++ {
		p.Mean, p.SD = append(p.Mean, 2*i), append(p.SD, math.Sqrt(2*i))
	}
	return p
}

// rough is a normal with an error of 0.01 that changes with every bit, like an adaptive solver's.
func rough() Problem {
	p := correlated("rough", 6)
	smooth := p.LogProb
	p.LogProb = func(x []float64) float64 {
		logProb := smooth(x)
		return logProb + 0.01*rng.New(math.Float64bits(logProb)).NormFloat64()
	}
	return p
}

// walled has its peak in a corner of walls of -Inf: two exponentials, a half-normal, and
// a normal about their sum.
func walled() Problem {
	halfMean, halfVariance := math.Sqrt(2/math.Pi), 1-2/math.Pi
	return Problem{
		Name: "walled",
		Mean: []float64{0.001, 50, halfMean, 2 + halfMean}, SD: []float64{0.001, 50, math.Sqrt(halfVariance), math.Sqrt(2.25 + halfVariance)},
		LogProb: func(x []float64) float64 {
			if min(x[0], x[1], x[2]) < 0 {
				return math.Inf(-1)
			}
			a, b := x[0]*1000, x[1]/50
			return -a - b - x[2]*x[2]/2 - square((x[3]-a-b-x[2])/0.5)/2
		},
	}
}

// funnel has four normals whose log sd is normal too, with an sd of 0.6.
func funnel() Problem {
	const spread = 0.6
	return Problem{
		Name: "funnel", Mean: fill(5, 0), SD: append([]float64{spread}, fill(4, math.Exp(spread*spread))...),
		LogProb: func(x []float64) float64 {
			return -square(x[0]/spread)/2 - 4*x[0] - floats.Dot(x[1:], x[1:])*math.Exp(-2*x[0])/2
		},
	}
}

// product has two log-normal factors, of which only the product is known well.
func product() Problem {
	const prior, noise = 0.4, 0.03
	variance := (prior*prior + 1/(1/(prior*prior)+2/(noise*noise))) / 2 // of each logarithm
	mean := math.Exp(variance / 2)
	return Problem{
		Name: "product", Mean: fill(2, mean), SD: fill(2, mean*math.Sqrt(math.Expm1(variance))),
		LogProb: func(x []float64) float64 {
			if min(x[0], x[1]) <= 0 {
				return math.Inf(-1)
			}
			a, b := math.Log(x[0]), math.Log(x[1])
			return -a - b - (square(a/prior)+square(b/prior)+square((a+b)/noise))/2
		},
	}
}

// ring is a narrow circle, beside a normal about one of its coordinates.
func ring() Problem {
	const width = 0.1
	variance := (1 + 3*width*width) / 2
	return Problem{
		Name: "ring", Mean: fill(3, 0), SD: []float64{math.Sqrt(variance), math.Sqrt(variance), math.Sqrt(variance + 1)},
		LogProb: func(x []float64) float64 { return -(square((math.Hypot(x[0], x[1])-1)/width) + square(x[2]-x[0])) / 2 },
	}
}
