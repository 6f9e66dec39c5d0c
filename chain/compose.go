package chain

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Cycle returns the method whose step is one step of each of the given methods,
// in order. It is exact if they all are (Tierney, "Markov chains for exploring
// posterior distributions", 1994). Choose it to join moves that make up for each
// other, such as NUTS and a jump between known modes. To give each method its
// own coordinates, use package gibbs.
//
// Each method tunes itself in warm-up, which by default is the longest that any
// of them asks for. A step's [Stats] are the [Stats.Merge] of its parts, without
// an Energy. Parallel tempering cannot be a part: put the cycle inside it.
func Cycle(methods ...Method) Method { return cycle(slices.Clone(methods)) }

// Mixture returns the method whose step is one step of one of the given methods,
// picked at random in proportion to its weight. Nil weights are equal. Choose it
// over [Cycle] to make a costly move only now and then.
//
// The default warm-up is lengthened so that each method gets the steps that it
// asks for, or fewer if its weight is under a quarter of the mean. The rest is
// as for Cycle.
func Mixture(weights []float64, methods ...Method) Method {
	return mixture{slices.Clone(weights), slices.Clone(methods)}
}

type cycle []Method

func (m cycle) NewKernel(t target.LogDensity) (Kernel, error) {
	c, err := newComposition("Cycle", m, t)
	if err != nil {
		return nil, err
	}
	return &cycleKernel{composition: c}, nil
}

type mixture struct {
	weights []float64
	Methods []Method // exported for a checkpoint's fingerprint
}

func (m mixture) NewKernel(t target.LogDensity) (Kernel, error) {
	c, err := newComposition("Mixture", m.Methods, t)
	if err != nil {
		return nil, err
	}
	if c.shares, err = m.shares(); err != nil {
		return nil, err
	}
	k, total := &mixtureKernel{composition: c}, 0.0
	for _, share := range c.shares {
		total += share
		k.cumulative = append(k.cumulative, total)
	}
	return k, nil
}

// shares returns the weights as probabilities.
func (m mixture) shares() ([]float64, error) {
	shares := slices.Clone(m.weights)
	if len(shares) == 0 {
		shares = slices.Repeat([]float64{1}, len(m.Methods))
	}
	if len(shares) != len(m.Methods) {
		return nil, errs.Invalidf("chain: Mixture got %d weights for %d methods; give one each, or nil for equal weights", len(shares), len(m.Methods))
	}
	for i, w := range shares {
		if w < 0 || !isFinite(w) {
			return nil, errs.Invalidf("chain: weight %d of Mixture is %g; it must be finite and not negative", i, w)
		}
	}
	largest, total := slices.Max(shares), 0.0
	if largest == 0 {
		return nil, errs.Invalidf("chain: the weights of Mixture are all zero; at least one must be positive")
	}
	for i := range shares {
		shares[i] /= largest // so that the total cannot overflow
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares, nil
}

func newComposition(name string, methods []Method, t target.LogDensity) (composition, error) {
	if len(methods) == 0 {
		return composition{}, errs.Invalidf("chain: %s got no methods; it needs at least one", name)
	}
	if i := slices.IndexFunc(methods, errs.IsNil); i >= 0 {
		return composition{}, errs.Invalidf("chain: method %d of %s is nil", i, name)
	}
	parts, err := NewParts(t, methods...)
	return composition{Parts: parts, tag: "chain." + name, shares: slices.Repeat([]float64{1}, len(parts))}, err
}
