package reparam

import (
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"gonum.org/v1/gonum/stat"
)

const (
	// A covariate that matters to a whole group shows in this many of its effects.
	effectsSampled = 12
	// A covariate must explain this many times the share that noise does, which is 1 in
	// the number of draws. Draws are correlated, and the best of many is chosen.
	leastSignificance = 6
	// leastGain is the share of the divergence that is worth a covariate's cost.
	leastGain = 0.05
)

// observations holds a series over the draws for each effect of a group.
type observations struct {
	draws               [][]float64
	value, score, scale [][]float64 // θ, the log likelihood's derivative by it, and τ
}

func (g *group) observe(s adapt.Sample) observations {
	n, effects := len(s.Draws), len(g.Coords)
	o := observations{s.Draws, series(effects, n), series(effects, n), series(effects, n)}
	for i, x := range s.Draws {
		location, scale := g.LocationScale(x)
		for j, coord := range g.Coords {
			mu, tau := location[j*stride(location)], scale[j*stride(scale)]
			theta, score := mu+tau*x[coord], (s.Grads[i][coord]+x[coord])/tau
			if !g.NonCentred {
				theta, score = x[coord], s.Grads[i][coord]+(x[coord]-mu)/tau/tau
			}
			o.value[j][i], o.score[j][i], o.scale[j][i] = theta, score, tau
		}
	}
	return o
}

func series(count, length int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*length), length))
}

// conditional approximates each effect's likelihood with all else held fixed. Where that
// matters the data are strong, and the information is about the variance of the score.
func (o observations) conditional() likelihood {
	l, r := newLikelihood(len(o.value)), newRegression(o, nil)
	for j := range o.value {
		r.load(j)
		l.set(j, max(r.variances[r.score()], r.information()), r.means[r.value()], r.means[r.score()])
	}
	return l
}

// marginal approximates each effect's likelihood given only its covariates, by least
// Fisher divergence. That is a regression of the score on the effect and on them, which
// needs no second derivative and averages over the other effects.
func (o observations) marginal(candidates [][]int) likelihood {
	chosen := o.choose(candidates)
	l, r := newLikelihood(len(o.value), chosen...), newRegression(o, chosen)
	for j := range o.value {
		r.load(j)
		for k := range chosen {
			r.include(k)
		}
		slope := r.means[r.score()]
		for k, c := range l.covariates {
			mean := &c.means[j*stride(c.means)]
			*mean = stat.Mean(r.covariates[k], nil)
			slope += r.coefficient(k) * (*mean - r.means[k])
		}
		if l.set(j, r.information(), r.means[r.value()], slope) {
			for k, c := range l.covariates {
				c.coupling[j] = r.coefficient(k)
			}
		}
	}
	return l
}

// choose picks covariates for the whole group, by forward selection on a few effects.
func (o observations) choose(candidates [][]int) (chosen [][]int) {
	sampled := make([]*regression, min(len(o.value), effectsSampled))
	for i := range sampled {
		sampled[i] = newRegression(o, candidates)
		sampled[i].load(i * len(o.value) / len(sampled))
	}
	for draws := len(o.draws); len(chosen) < min(maxCovariates, draws/2); {
		best, most := -1, max(leastGain, leastSignificance/float64(draws-len(chosen)))
		for k := range candidates {
			gain := 0.0
			for _, r := range sampled {
				gain += r.gain(k) / float64(len(sampled))
			}
			if gain > most {
				best, most = k, gain
			}
		}
		if best < 0 {
			break
		}
		chosen = append(chosen, candidates[best])
		for _, r := range sampled {
			r.include(best)
		}
	}
	return chosen
}
