package watch

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target"
)

// Probe evaluates the density twice at x, which it leaves alone. The error is for a
// density that changes its argument. One that gives two values is a finding of [Watch.Inspect].
func (w *Watch) Probe(x []float64) (err error) {
	if !target.HasDensity(w.target) {
		return nil
	}
	defer Recover(&err, w.pkg, w.target, &x)
	lent := slices.Clone(x)
	first := w.target.LogProb(lent)
	if err := Unchanged(w.pkg, x, lent); err != nil {
		return err
	}
	w.random = w.random || differ(first, w.target.LogProb(lent))
	return nil
}

// differ reports whether two log densities at one point are further apart than
// a sum in another order would make them, even one in single precision.
func differ(a, b float64) bool {
	const relative, harmless, rounding = 1e-6, 0.01, 1e-13
	size := min(math.Abs(a), math.Abs(b))
	return a != b && math.IsNaN(a) != math.IsNaN(b) || math.Abs(a-b) > min(relative*max(1, size), harmless)+rounding*size
}

// A probe evaluates the density around one draw.
type probe struct {
	target      target.LogDensity
	x           []float64
	logProb     float64             // at x
	coordinates []target.Coordinate // nil if the target does not tell
	names       []string            // nil unless a coordinate is transformed
}

func (w *Watch) probeAt(x []float64) *probe {
	p := &probe{target: w.target, x: x, coordinates: target.Coordinates(w.target)}
	p.logProb = p.eval(x)
	if slices.ContainsFunc(p.coordinates, func(c target.Coordinate) bool { return c.Scale != target.NaturalScale }) {
		p.names = target.Names(w.target)
		p.coordinates = fitting(p.coordinates, len(x), len(p.names))
	}
	return p
}

// fitting returns coordinates, or nil if they cannot be those of such a target. A
// type that embeds a model and has names of its own may have inherited them.
func fitting(coordinates []target.Coordinate, dim, columns int) []target.Coordinate {
	if len(coordinates) != dim || slices.ContainsFunc(coordinates, func(c target.Coordinate) bool { return c.Column < 0 || c.Column >= columns }) {
		return nil
	}
	return coordinates
}

func (p *probe) eval(x []float64) float64 { return try(p.target.LogProb, x) }

// evalWith is eval with one coordinate changed.
func (p *probe) evalWith(coordinate int, value float64) float64 {
	return p.eval(p.with(coordinate, value))
}

func (p *probe) with(coordinate int, value float64) []float64 {
	x := slices.Clone(p.x)
	x[coordinate] = value
	return x
}

func (p *probe) isRandom() bool { return differ(p.logProb, p.eval(p.x)) }

// try returns f at a copy of x, or NaN if it panics.
func try(f func([]float64) float64, x []float64) (value float64) {
	defer func() {
		if recover() != nil {
			value = math.NaN()
		}
	}()
	return f(slices.Clone(x))
}

// natural returns t's values at x, or nil if that panics.
func natural(t target.LogDensity, x []float64, columns int) (values []float64) {
	try(func(x []float64) float64 {
		dst := make([]float64, columns)
		target.Natural(dst, t, x)
		values = dst
		return 0
	}, x)
	return values
}
