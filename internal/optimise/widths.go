package optimise

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// A probe moves by this share of a width: far enough to rise above rounding, and
	// near enough that the curvature hardly changes.
	probeShare = 1e-3
	// It also moves by at least this share of the coordinate, which is 16 to 32 floats.
	resolution = 0x1p-48
	// One probe can cancel in a coordinate by chance. Two seldom both do.
	probes = 2
	// Widths are measured again if one changed by more than this factor, as the
	// probes were then out of proportion.
	settledChange = 8
	// Each round at least halves the error in a log width, so these span 60 decades.
	maxRounds = 8
)

// widest bounds the width of coordinate i where the density is nearly linear. It
// uses the two lengths that come in the coordinate's own units: its size, and the
// distance over which its slope changes the log density by 1.
func (p *Point) widest(i int) float64 {
	const slack = 3 // in a normal's typical set, the second is seldom under a third of the width
	return slack * max(math.Abs(p.X[i]), 1/math.Abs(p.Grad[i]))
}

// A gauge measures the density's width in each coordinate, with the others fixed,
// from how the gradient changes over tiny random moves of them all. It scales the
// Hessian's rows to unit length without forming it (Bradley and Murray,
// "Matrix-free approximate equilibration", 2011). For independent normals it is exact.
type gauge struct {
	f     Func
	width []float64
	// The moves stay the same, so that their noise cancels between nearby points.
	moves       [probes][]float64
	probe       Point
	moved, bent []float64 // sums of squared changes in the position and gradient, in widths
}

// newGauge takes the size of each coordinate of x as a first guess.
func newGauge(f Func, x []float64, r *rng.Rand) *gauge {
	vector := func() []float64 { return make([]float64, len(x)) }
	g := &gauge{f: f, width: vector(), probe: newPoint(len(x)), moved: vector(), bent: vector()}
	for i, v := range x {
		g.width[i] = math.Abs(v)
		if v == 0 {
			g.width[i] = 1
		}
	}
	for j := range g.moves {
		g.moves[j] = vector()
		for i := range x {
			u := 2*r.Float64() - 1
			g.moves[j][i] = u + math.Copysign(0.5, u)
		}
	}
	return g
}

// measure sets the widths to those at p, and returns the logarithm of their product.
func (g *gauge) measure(p *Point) (logVolume float64) {
	for i, w := range g.width {
		g.width[i] = min(w, p.widest(i))
	}
	for range maxRounds {
		if !g.probeAll(p) || g.update(p) < settledChange {
			break
		}
	}
	return vec.SumLog(g.width)
}

func (g *gauge) probeAll(p *Point) bool {
	clear(g.moved)
	clear(g.bent)
	for _, move := range g.moves {
		if !g.nudge(p, move) {
			return false
		}
		for i, w := range g.width {
			dx, dg := (g.probe.X[i]-p.X[i])/w, (g.probe.Grad[i]-p.Grad[i])*w
			g.moved[i] += dx * dx
			g.bent[i] = math.Hypot(g.bent[i], dg)
		}
	}
	return true
}

// update returns the greatest factor by which a width changed.
func (g *gauge) update(p *Point) (change float64) {
	for i, old := range g.width {
		w := min(old*math.Sqrt(math.Sqrt(g.moved[i])/g.bent[i]), p.widest(i))
		if w > 0 && isFinite(w) { // or else the density is flat
			g.width[i], change = w, max(change, w/old, old/w)
		}
	}
	return change
}

// nudge evaluates the probe at a tiny multiple of move, which is in widths, from p.
// Beside a wall it tries the other way, and then less far.
func (g *gauge) nudge(p *Point, move []float64) bool {
	// Far out, the gradient is so large that its rounding would hide a shorter move.
	const gradientShare, longest = 1e-6, 1e-4
	share := probeShare
	for i, w := range g.width {
		share = max(share, gradientShare*math.Abs(w*p.Grad[i]))
	}
	for _, retreat := range [...]float64{1, -1, 1e-3, -1e-6} {
		for i, x := range p.X {
			step := min(share*g.width[i], longest*p.widest(i)) * math.Abs(retreat)
			g.probe.X[i] = x + move[i]*math.Copysign(max(step, resolution*math.Abs(x)), retreat)
		}
		if g.probe.evaluate(g.f) {
			return true
		}
	}
	return false
}
