package target

// Hierarchical is a target with effects: values such as theta ~ Normal(mu, tau),
// whose location and scale depend on other parameters. Their density is a funnel,
// which hmc's methods straighten by learning how to standardise each effect.
// Package model finds a model's effects by itself.
//
// The description need not be accurate. A rough one costs speed, and changes
// nothing in the distribution of the draws.
type Hierarchical interface {
	LogDensity
	// Effects returns the groups of effects, or none. No coordinate is in two, and
	// a group's location and scale depend on no coordinate of itself or of a later
	// group. Each call returns functions with scratch space of their own.
	Effects() []Effects
}

// Effects is one group of a [Hierarchical] target's effects. Each is its location
// plus its scale times a value whose prior is roughly a standard normal.
type Effects struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Coords lists the group's coordinates, counted from 0.
	Coords []int
	// NonCentred is set if the coordinates hold the standard values. By default they
	// hold the effects themselves.
	NonCentred bool
	// LocationScale returns the locations and the positive scales at x. Each slice
	// has one value for every effect, or one for all, and the same length at any x.
	// The caller changes neither, and the next call may overwrite them.
	LocationScale func(x []float64) (location, scale []float64)
	// AddGrad adds to grad the gradient of byLocation·location + byScale·scale, at
	// the x of the last call of LocationScale.
	AddGrad func(grad, byLocation, byScale []float64)
}

// EffectsOf returns t's effects if it is [Hierarchical], and otherwise none.
func EffectsOf(t LogDensity) []Effects {
	if h, ok := t.(Hierarchical); ok {
		return h.Effects()
	}
	return nil
}

func (a *adapter) Effects() []Effects {
	if a.effects == nil {
		return nil
	}
	return a.effects()
}
