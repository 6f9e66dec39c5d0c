package model

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Multinomial returns the distribution of the count in each category, among trials
// draws from Categorical(weights). An observation is a vector of counts that sum to
// its trials. Those are as for [Binomial]: one number, or one for each observation.
func Multinomial[N, W Operand](trials N, weights W) Dist {
	n, w := Const(trials), Const(weights)
	d := newDist(multinomial, argument{"trials", n, wholeNumber}, argument{"weights", w, nonNegative})
	if d.err != nil {
		return d
	}
	var err error
	if d.args[1], err = logShares(w); err != nil {
		return d.failf("%w", err)
	}
	d.shape, d.lower = w.shape, zero
	if n.shape.rank > 0 {
		d.shape = matrix(n.Len(), w.shape.cols)
	}
	if n.shape.rank == 2 || !w.shape.fits(d.shape) {
		return d.failf("the lengths do not match: trials is %v, but weights is %v", n, w)
	}
	return d.checkingTrials()
}

var multinomial = &family{
	name: "Multinomial", kind: countVectors,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		trials, logShare, rows := dist.args[0], graph.Tile(dist.args[1], dist.n), dist.events()
		if small(trials) {
			terms := graph.Sub(graph.Choose(graph.Less(zero, y), graph.Mul(y, logShare), zero), logFactorial(y))
			return graph.Add(graph.RowSums(terms, rows), logFactorial(trials))
		}
		// Independent Poisson counts, given their sum, have a form that does not cancel.
		poissonAt := func(logRate, count *graph.Node) *graph.Node {
			rate := graph.Exp(logRate)
			logProb := poisson.logProb(distribution{Dist: Dist{args: []*graph.Node{rate}}}, graph.Max(count, one))
			return graph.Choose(graph.Less(zero, count), logProb, graph.Scale(-1, rate))
		}
		logTotal := graph.Log(graph.Max(trials, one)) // any rate would do
		return graph.Sub(graph.RowSums(poissonAt(graph.Add(graph.Stretch(logTotal, dist.n), logShare), y), rows), poissonAt(logTotal, trials))
	},
	draw: func(dist distribution) *graph.Node {
		k := dist.width
		return graph.Opaque(dist.n, func(dst []float64, in [][]float64, r *rng.Rand) {
			for i := range len(dst) / k {
				drawMultinomial(dst[i*k:][:k], graph.At(in[0], i), in[1][i*k%len(in[1]):][:k], r)
			}
		}, dist.args[0], graph.Exp(dist.args[1]))
	},
}

// drawMultinomial gives each category its binomial part of the trials that are left.
func drawMultinomial(dst []float64, trials float64, shares []float64, r *rng.Rand) {
	rest := 0.0
	for j := len(dst) - 1; j >= 0; j-- {
		rest += shares[j]
		dst[j] = shares[j] / max(rest, math.SmallestNonzeroFloat64)
	}
	for j, p := range dst {
		dst[j] = drawBinomial(trials, p, r)
		trials -= dst[j]
	}
}

// checkTrials finds a row of counts that does not sum to its trials.
func (dist distribution) checkTrials(y []float64, s shape) error {
	for _, c := range dist.components {
		if err := dist.with(c).checkTrials(y, s); err != nil {
			return err
		}
	}
	if dist.family != multinomial {
		return nil
	}
	if dist.args[0].Value() == nil {
		return errors.New("the trials of a Multinomial must be data where its counts are")
	}
	for i := range dist.events() {
		if sum, trials := floats.Sum(y[i*dist.width:][:dist.width]), graph.At(dist.args[0].Value(), i); sum != trials {
			return fmt.Errorf("the counts from %s sum to %g, but Multinomial's trials are %g", s.position(i*dist.width), sum, trials)
		}
	}
	return nil
}
