package fingerprint

import (
	"math"
	"reflect"
	"slices"

	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// The probes' names, their points and their seed are part of the checkpoint's format.
const seed = 0

// mostDerived is the number of last columns that are measured at every point, and not only at one.
const mostDerived = 100

// A probe measures one part of a problem.
type probe struct {
	name    string
	measure func() []float64
	tolerance
}

type probes struct {
	list  []probe
	prior target.LogDensity // nil if the target has none
}

func (all *probes) add(name string, t tolerance, measure func() []float64) {
	all.list = append(all.list, probe{name, measure, t})
}

func probesOf[Method any](t target.LogDensity, m Method, anchor []float64) []probe {
	var all probes
	all.addDistribution("the target or its data", t, anchor)
	if prior, likelihood, err := target.Split(t); err == nil {
		all.prior = prior
		all.addDistribution("the prior", prior, anchor)
		all.addDistribution("the likelihood or its data", likelihood, anchor)
	}
	t = watch.WithoutOutputs(t) // a simulator's outputs may have noise, which their memo would hide
	columns := len(target.Names(t))
	all.add("the target's natural scale or a derived value", ofValue, func() []float64 {
		return safely(columns, func(dst []float64) { target.Natural(dst, t, slices.Clone(anchor)) })
	})
	all.add("a derived value", ofValue, func() (last []float64) { // an indicator may change at only some points
		for _, x := range pointsAround(anchor)[1:] {
			values := safely(columns, func(dst []float64) { target.Natural(dst, t, x) })
			last = append(last, values[max(0, columns-mostDerived):]...)
		}
		return last
	})
	all.addMethods(reflect.ValueOf(m), anchor, 0)
	return all.list
}

// addDistribution measures a density by its values or, if it has none, by its draws.
func (all *probes) addDistribution(name string, t target.LogDensity, anchor []float64) {
	if target.HasDensity(t) {
		all.addDensity(name, func(x []float64) float64 { return watch.Insist(t, x) }, anchor)
	} else if d, ok := t.(target.Distribution); ok {
		all.addVector(name, d.Dim(), d.Draw)
	}
}

func (all *probes) addDensity(name string, logProb func(x []float64) float64, anchor []float64) {
	all.add(name, ofLogDensity, func() (values []float64) {
		for _, x := range pointsAround(anchor) {
			values = append(values, safely(1, func(dst []float64) { dst[0] = logProb(x) })...)
		}
		return values
	})
}

// addVector measures what fill writes. A discrete draw says little, so a short one is repeated.
func (all *probes) addVector(name string, length int, fill func(dst []float64, r *rng.Rand)) {
	const enough = 32
	all.add(name, ofValue, func() (values []float64) {
		for r := rng.New(seed); length > 0 && len(values) < enough; {
			values = append(values, safely(length, func(dst []float64) { fill(dst, r) })...)
		}
		return values
	})
}

// safely returns what fill writes, with -Inf for NaN, as a chain has it. If fill
// panics, as it may at a point that no chain would come to, they are all NaN.
func safely(length int, fill func(dst []float64)) (values []float64) {
	values = make([]float64, length)
	defer func() {
		failed := recover() != nil
		for i, v := range values {
			if failed {
				values[i] = math.NaN()
			} else if math.IsNaN(v) {
				values[i] = math.Inf(-1)
			}
		}
	}()
	fill(values)
	return values
}

// pointsAround returns the anchor, its mirror image, and points near it and further
// off, which show a change that is elsewhere, as in a bound or another mode. A whole
// number stays whole, since its coordinate may be discrete.
func pointsAround(anchor []float64) [][]float64 {
	points, r := [][]float64{slices.Clone(anchor), slices.Clone(anchor)}, rng.New(seed)
	for i, v := range anchor {
		points[1][i] = -v
	}
	for _, reach := range [...]float64{0.01, 0.3, 1, 3} {
		up, down := make([]float64, len(anchor)), make([]float64, len(anchor))
		for i, v := range anchor {
			step := float64(reach * (1 + r.Float64()) / 2 * max(1, math.Abs(v)/10)) // the conversion rules out a fused sum
			if v == math.Round(v) {
				step = math.Round(step)
			}
			if r.Float64() < 0.5 {
				step = -step
			}
			up[i], down[i] = v+step, v-step
		}
		points = append(points, up, down)
	}
	return points
}
