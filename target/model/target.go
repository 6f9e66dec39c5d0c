package model

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Target is a model's posterior on the unconstrained scale. Its log density is
// the log prior plus the log likelihood, with every normalising constant and
// Jacobian. It is a [target.Differentiable], a [target.Transformed], a
// [target.Posterior], a [target.Hierarchical] and a [target.Fallible].
//
// Several goroutines may use the target that [Model.Build] returns. It is also
// a [target.Cloner]: samplers give each chain a clone, which is a little faster
// and is for one goroutine at a time.
type Target struct {
	*compiled
	posterior density
	values    *scratch
}

func newTarget(c *compiled, shared bool) *Target {
	return &Target{c, density{c.dim, newScratch(c.density, shared), c.newFailureLog()}, newScratch(c.natural, shared)}
}

// Dim returns the number of unconstrained coordinates.
func (t *Target) Dim() int { return t.dim }

// LogProb returns the log density at x.
func (t *Target) LogProb(x []float64) float64 { return t.posterior.LogProb(x) }

// LogProbGrad returns the log density at x, and overwrites grad with its
// gradient. It allocates nothing.
func (t *Target) LogProbGrad(grad, x []float64) float64 { return t.posterior.LogProbGrad(grad, x) }

// Clone returns the same posterior, as a *Target with scratch space of its own.
func (t *Target) Clone() target.LogDensity { return newTarget(t.compiled, false) }

// SetWorkers implements [target.Sharded]. Workers share a likelihood that is a sum over
// tens of thousands of rows. It does nothing unless t is a clone.
func (t *Target) SetWorkers(n int) {
	if s := t.posterior.scratch; !s.shared {
		s.own.Workers = n
	}
}

// Names returns the names of the elements of the parameters and then of the
// derived values, in the order of their declaration. Matrices go row by row.
func (t *Target) Names() []string { return slices.Clone(t.names) }

// Natural writes to dst the value of each name at x.
func (t *Target) Natural(dst, x []float64) {
	checkLength(x, t.dim)
	checkLength(dst, len(t.names))
	m := t.values.borrow()
	copy(dst, m.Run(x))
	t.values.giveBack(m)
}

// Start returns the unconstrained point, for chain.Config.Init, at which the
// named parameters have the given values. A matrix is given row by row. The
// parameters that are left out are at 0 on the unconstrained scale.
func (t *Target) Start(values map[string][]float64) ([]float64, error) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.ContainsFunc(t.params, func(p *parameter) bool { return p.name == name }) {
			return nil, invalid(name, errors.New("no parameter has that name; give a whole vector under its plain name"))
		}
	}
	substitute := map[*graph.Node]*graph.Node{}
	for _, p := range t.params {
		substitute[p.free] = graph.Const(make([]float64, p.free.Len())...)
		if value, ok := values[p.name]; ok {
			if len(value) != p.shape.size() {
				return nil, invalid(p.name, fmt.Errorf("the start has %d values, but the parameter is %v", len(value), p.shape))
			}
			substitute[p.free] = p.prior.transform().unconstrain(graph.Const(value...))
		}
	}
	x := slices.Clone(graph.Compile(0, t.coordinates(), substitute).NewMachine().Run(nil))
	if err := t.checkStart(x, values); err != nil {
		return nil, err
	}
	return x, nil
}

// coordinates returns the whole unconstrained point.
func (c *compiled) coordinates() *graph.Node {
	free := make([]*graph.Node, len(c.params))
	for i, p := range c.params {
		free[i] = p.free
	}
	return graph.Concat(free...)
}

// checkStart finds a value that x does not map back to.
func (t *Target) checkStart(x []float64, values map[string][]float64) error {
	natural := t.natural.NewMachine().Run(x)
	for _, p := range t.params {
		ok := !slices.ContainsFunc(x[:p.free.Len()], func(u float64) bool { return math.IsNaN(u) || math.IsInf(u, 0) })
		for i, v := range values[p.name] {
			ok = ok && (p.prior.family.kind == reals || math.Abs(natural[i]-v) <= 1e-6*max(1, math.Abs(v)))
		}
		if !ok {
			return invalid(p.name, fmt.Errorf("the start %.6g is not strictly inside the parameter's support", values[p.name]))
		}
		x, natural = x[p.free.Len():], natural[p.shape.size():]
	}
	return nil
}
