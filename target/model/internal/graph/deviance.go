package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// With a large shape or count a, the terms of a log density are of the size of
// a log a, and cancel to nearly nothing. The two functions here write it with no
// such terms (Loader, Fast and Accurate Computation of Binomial Probabilities, 2000):
//
//	a log m - m - log Γ(a) = LogGammaPeak(a) - Deviance(a, log(m/a)).

// LargeShape is the shape or count up to which a textbook formula is right to 1e-10.
const LargeShape = 1e4

// Deviance returns a*(exp(d) - 1 - d), which is never negative.
func Deviance(a, d *Node) *Node { return Mul(expRestKernel.of(d), a) }

// LogGammaPeak returns a log a - a - log Γ(a).
func LogGammaPeak(a *Node) *Node { return logGammaPeakKernel.of(a) }

var logGammaPeakKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	logA := log(a)
	if a < stirlingFrom {
		return a*logA - a - lgamma(a), logA - digamma(a), 0
	}
	rest, slope := stirlingRest(a)
	return logA/2 - LogSqrt2Pi - rest, 0.5/a - slope, 0
}}

// seriesBelow is where expRestSeries is exact to rounding, and exp(d) - 1 - d
// has lost ten bits.
const seriesBelow = 1.0 / 32

func expRestSeries(d float64) float64 {
	return d * d * (1.0/2 + d*(1.0/6+d*(1.0/24+d*(1.0/120+d*(1.0/720+d*(1.0/5040+d*(1.0/40320)))))))
}

func roughExpRest(out, dd, d []float64) {
	vec.Exp(dd, d)
	vec.Affine(dd, 1, dd, -1)
	vec.Sub(out, dd, d)
}

// expRestKernel is exp(d) - 1 - d.
var expRestKernel = &kernel{
	at: func(d, _ float64) (v, dd, _ float64) {
		if math.Abs(d) < seriesBelow {
			v = expRestSeries(d)
			return v, v + d, 0
		}
		dd = exp(d) - 1
		return dd - d, dd, 0
	},
	each: func(out, dd, _, d, _ []float64) {
		roughExpRest(out, dd, d)
		for i, x := range d {
			if x*x < seriesBelow*seriesBelow {
				v := expRestSeries(x)
				out[i], dd[i] = v, v+x
			}
		}
	},
}

// summedDeviance returns a cheap sum of weights times a, if a is expRestKernel's
// h(d) and there is one, and otherwise nil.
//
// If d is data + s, the cost does not grow with the data.
// h(e + t) = h(e) + h(t) + expm1(e) expm1(t), and if the data are centred so that
// exp(e) has the mean 1, the last term vanishes and nothing cancels.
func summedDeviance(a, weights *Node) *Node {
	if a.op != expRestKernel {
		return nil
	}
	d := a.args[0]
	reduces := is[add](d) && isData(d.args[0]) && d.args[1].n == 1
	switch {
	case weights.n == 1 && weights.value == nil && reduces:
		return Mul(summedDeviance(a, Const(1)), weights)
	case !reduces && a.uses == 1 && (weights.n == 1 && weights.value == nil || isData(weights) && weights.hi <= roughUpTo):
		return unfolded(devianceSum{}, 1, 2*d.n+1, d, weights)
	case !reduces || !isData(weights) || weights.lo <= 0:
		return nil
	}
	data := d.args[0]
	sum := func(x *Node) float64 { return pairwiseSum(Mul(Tile(x, a.n), weights).value) }
	count := sum(Const(1))
	mean := data.hi + math.Log(sum(Exp(Shift(data, -data.hi)))/count)
	e, t := Shift(data, -mean), Shift(d.args[1], mean)
	rest := expRestKernel.of(e)
	return Shift(Add(Scale(count, expRestKernel.of(t)), Scale(sum(Add(rest, e)), Expm1(t))), sum(rest))
}

// roughUpTo is the count up to which the rounding error of exp(d) - 1 - d, times
// that count, is below 1e-10.
const roughUpTo = 1e6

// devianceSum is the sum of Deviance(a, d) over the vector d, for a scalar a or
// for counts up to roughUpTo. Until a passes that, it takes no care of small
// elements, and so is all vector code.
type devianceSum struct{}

func (devianceSum) forward(f *frame) {
	d, a := f.in[0], f.in[1]
	slopes, rests, total := f.work[:len(d)], f.work[len(d):2*len(d)], &f.work[2*len(d)]
	if a[0] > roughUpTo {
		expRestKernel.each(rests, slopes, nil, d, nil)
	} else {
		roughExpRest(rests, slopes, d)
	}
	if len(a) > 1 {
		f.out[0] = pairwiseDot(rests, a)
		vec.Mul(slopes, slopes, a)
		return
	}
	*total = pairwiseSum(rests)
	f.out[0] = a[0] * *total
}

func (devianceSum) backward(f *frame) {
	n := len(f.in[0])
	if len(f.in[1]) > 1 {
		accumulateProduct(f.inAdj[0], f.work[:n], f.adj)
		return
	}
	accumulateProduct(f.inAdj[0], f.work[:n], []float64{f.adj[0] * f.in[1][0]})
	accumulateProduct(f.inAdj[1], f.work[2*n:], f.adj)
}
