package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// HiddenMarkov returns the distribution of a series whose values each come from the
// emission of a hidden state, with the states summed out by the forward algorithm
// (Rabiner, 1989). The first state has the probabilities initial, and row i of the
// matrix transitions holds those of the state after state i. Each sums to 1, and may
// hold zeros. The emissions are as the components of a [Mixture].
//
// A prediction simulates a whole new series, states included. The pointwise log
// likelihood of a value is its density given those before it, as in an autoregression.
// [StateProbs] gives the states' probabilities.
func HiddenMarkov[I, T Operand](initial I, transitions T, emissions ...Dist) Dist {
	first, next := Const(initial), Const(transitions)
	f := &family{name: "HiddenMarkov"}
	d := newDist(f, argument{"initial", first, probability}, argument{"transitions", next, probability})
	for _, e := range emissions {
		d.origin = d.join(e.source())
	}
	if d.err != nil {
		return d
	}
	chain, err := markovChain(first, next, len(emissions), "emissions")
	if err != nil {
		return d.failf("%w", err)
	}
	d.args = []*graph.Node{chain.Initial, chain.Transitions}
	d = d.cover(emissions, scalar)
	if d.err != nil {
		return d
	}
	d.components = slices.Clone(emissions)
	f.kind, f.series = emissions[0].family.kind, true
	f.logProb = func(dist distribution, x *graph.Node) *graph.Node { return dist.markovChain(x).Predictive() }
	f.draw = func(dist distribution) *graph.Node { return dist.drawComponents(dist.components, dist.drawStates()) }
	return d
}

// StateProbs returns the probability of each hidden state of d, a [HiddenMarkov], given
// the whole series y. It has a row for each time and a column for each state. [Model.Derive]
// puts it in the draws, whose means are then the posterior probabilities.
func StateProbs[Y Operand](d Dist, y Y) Expr {
	series := Const(y)
	return apply("StateProbs", func() Expr {
		switch {
		case !d.family.series:
			return failf("%s has no hidden states; pass a HiddenMarkov", d.family.name)
		case series.node.Value() == nil:
			return failf("the series must be data, not %v; for one that depends on parameters, use ForwardBackward", series)
		}
		dist, err := d.asLikelihood(series.node)
		if err != nil {
			return failed(err)
		}
		return stateProbs(dist.markovChain(series.node))
	}, series, Expr{origin: d.source(), node: zero})
}

// ForwardBackward is [HiddenMarkov] for emissions that no one [Dist] describes, such as
// several series at once. logLik has a row for each time, with the log likelihood of that
// time's data in each state; a row of zeros stands for missing data.
//
// It returns the log density of each time's data given those before, which is for
// [Model.Factor], and the probabilities of the states, as [StateProbs] does.
func ForwardBackward[I, T, L Operand](initial I, transitions T, logLik L) (logProb, states Expr) {
	first, next, emissions := Const(initial), Const(transitions), Const(logLik)
	var chain graph.MarkovChain
	logProb = apply("ForwardBackward", func() (_ Expr) {
		if emissions.shape.rank != 2 {
			return failf("logLik is %v; it must be a matrix, with a row for each time and a column for each state", emissions)
		}
		var err error
		if chain, err = markovChain(first, next, emissions.shape.cols, "columns of logLik"); err != nil {
			return failed(err)
		}
		chain.Emissions = graph.ByColumns(emissions.node, emissions.shape.rows)
		return result(chain.Predictive(), vector(emissions.shape.rows))
	}, first, next, emissions)
	return logProb, apply("ForwardBackward", func() Expr { return stateProbs(chain) }, logProb)
}

func stateProbs(c graph.MarkovChain) Expr {
	k := c.Initial.Len()
	return Expr{node: graph.Exp(c.LogSmoothed()), shape: matrix(c.Emissions.Len()/k, k), simplex: true}
}

// markovChain checks the probabilities of k states, and returns a chain without emissions.
func markovChain(initial, transitions Expr, k int, counted string) (c graph.MarkovChain, err error) {
	switch {
	case k < 2:
		return c, fmt.Errorf("there must be at least 2 %s, one for each state, but there are %d", counted, k)
	case initial.shape != vector(k):
		return c, fmt.Errorf("initial is %v for %d %s; it must have a probability for each state", initial, k, counted)
	case transitions.shape != matrix(k, k):
		return c, fmt.Errorf("transitions is %v for %d %s; it must be %v", transitions, k, counted, matrix(k, k))
	}
	if c.Initial, err = logProbabilities("initial", initial); err != nil {
		return c, err
	}
	c.Transitions, err = logProbabilities("transitions", transitions)
	return c, err
}

// logProbabilities returns the logarithm of p, whose rows must each sum to 1.
func logProbabilities(name string, p Expr) (*graph.Node, error) {
	test := func(values []float64) error {
		for i := range len(values) / p.shape.cols {
			total := 0.0
			for _, v := range values[i*p.shape.cols:][:p.shape.cols] {
				total += v
			}
			switch {
			case !(math.Abs(total-1) > fileRounding):
			case p.shape.rank == 1:
				return fmt.Errorf("%s sums to %g; it must sum to 1", name, total)
			default:
				return fmt.Errorf("row %d of %s sums to %g; it holds the probabilities of the state after state %d, and must sum to 1", i, name, total, i)
			}
		}
		return nil
	}
	if err := (argument{name, p, probability}).check(p.node.Value()); err != nil {
		return nil, err
	}
	if p.simplex {
		return graph.Log(p.node), nil
	}
	return graph.Checked(graph.Log(p.node), graph.Check{Subject: p.node, Test: test}), test(p.node.Value())
}

// markovChain returns the chain that emits x.
func (dist distribution) markovChain(x *graph.Node) graph.MarkovChain {
	emissions, logProb := make([]*graph.Node, len(dist.components)), dist.componentLogProb(x)
	for j, e := range dist.components {
		emissions[j] = logProb(e)
	}
	return graph.MarkovChain{Initial: dist.args[0], Transitions: dist.args[1], Emissions: graph.Concat(emissions...)}
}

// drawStates returns a path of the hidden states, which is NaN from where it has no distribution.
func (dist distribution) drawStates() *graph.Node {
	k := len(dist.components)
	return graph.Opaque(dist.events(), func(dst []float64, in [][]float64, r *rng.Rand) {
		var choice variate.Categorical
		next := in[0]
		for t := range dst {
			dst[t] = math.NaN()
			if choice.ResetLog(next) == nil {
				state := choice.Rand(r)
				dst[t], next = float64(state), in[1][state*k:][:k]
			}
		}
	}, dist.args[0], dist.args[1])
}
