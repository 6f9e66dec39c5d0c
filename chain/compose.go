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
	parts, err := newParts("Cycle", m, t)
	if err != nil {
		return nil, err
	}
	return &cycleKernel{composition: composition{tag: "chain.Cycle", parts: parts}}, nil
}

type mixture struct {
	weights []float64
	methods []Method
}

func (m mixture) NewKernel(t target.LogDensity) (Kernel, error) {
	parts, err := newParts("Mixture", m.methods, t)
	if err != nil {
		return nil, err
	}
	shares, err := m.shares()
	if err != nil {
		return nil, err
	}
	k := &mixtureKernel{composition: composition{tag: "chain.Mixture", parts: parts}}
	total := 0.0
	for i, share := range shares {
		total += share
		parts[i].share, k.cumulative = share, append(k.cumulative, total)
	}
	return k, nil
}

// shares returns the weights as probabilities.
func (m mixture) shares() ([]float64, error) {
	shares := slices.Clone(m.weights)
	if len(shares) == 0 {
		shares = slices.Repeat([]float64{1}, len(m.methods))
	}
	if len(shares) != len(m.methods) {
		return nil, errs.Invalidf("chain: Mixture got %d weights for %d methods; give one each, or nil for equal weights", len(shares), len(m.methods))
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

// outermost is a kernel that holds further states of its own, which would fall
// out of step with the target if another kernel moved the chain.
type outermost interface{ Outermost() }

func newParts(caller string, methods []Method, t target.LogDensity) ([]part, error) {
	if len(methods) == 0 {
		return nil, errs.Invalidf("chain: %s got no methods; it needs at least one", caller)
	}
	parts := make([]part, len(methods))
	for i, m := range methods {
		if errs.IsNil(m) {
			return nil, errs.Invalidf("chain: method %d of %s is nil", i, caller)
		}
		k, err := m.NewKernel(t)
		if err != nil {
			return nil, err
		}
		if errs.IsNil(k) {
			return nil, errs.Invalidf("chain: the NewKernel of %T returned neither a kernel nor an error", m)
		}
		if _, refused := k.(outermost); refused {
			return nil, errs.Invalidf("chain: %T must be the outermost method, not part of a cycle, mixture or Gibbs block; put the composition inside it", m)
		}
		parts[i] = part{kernel: k, share: 1}
	}
	return parts, nil
}
