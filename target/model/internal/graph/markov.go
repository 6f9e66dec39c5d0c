package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// MarkovChain is a hidden Markov model with k states, as logarithms.
type MarkovChain struct {
	Initial     *Node // k probabilities
	Transitions *Node // k rows, each from one state
	Emissions   *Node // k rows, each with one state's likelihood at every time
}

// ByColumns is [Transpose], but copies nothing if a was made by one.
func ByColumns(a *Node, rows int) *Node {
	columns := Transpose(a, rows)
	if is[*gather](a) && is[*gather](columns) {
		return pickFrom(a, indexOf(columns))
	}
	return columns
}

// Predictive returns the log density of each time's data, given those before.
func (c MarkovChain) Predictive() *Node { return c.filter(false) }

// LogSmoothed returns the log probabilities of the states given all the data, with a
// row for each time. It joins a filter from the past with one from the future.
func (c MarkovChain) LogSmoothed() *Node {
	k := c.Initial.n
	times := c.Emissions.n / k
	reversed := MarkovChain{
		Initial:     Const(make([]float64, k)...),
		Transitions: Transpose(c.Transitions, k),
		Emissions:   GatherFunc(c.Emissions, k*times, func(i int) int { return i/times*times + times - 1 - i%times }),
	}
	future := GatherFunc(reversed.filter(true), k*times, func(i int) int { return (times-1-i/k)*k + i%k })
	return LogSoftmax(Add(c.filter(true), Transpose(c.Emissions, k), future), times)
}

func (c MarkovChain) filter(forecasts bool) *Node {
	k := c.Initial.n
	f := filter{k, c.Emissions.n / k, forecasts}
	n := f.times
	if forecasts {
		n *= k
	}
	return newNode(f, n, 3*k*f.times+f.times+2*k*k+2*k+1, c.Initial, c.Transitions, c.Emissions)
}

// A filter is the forward algorithm, whose derivative is the backward algorithm (Rabiner,
// A tutorial on hidden Markov models, 1989). It gives each time's predictive log density
// or, with forecasts, its row of log probabilities of the states given the data before.
type filter struct {
	k, times  int
	forecasts bool
}

// filtering is a filter's memory. Its first three hold probabilities, or their
// logarithms if *onLogScale is 1.
type filtering struct {
	filter
	transitions         []float64
	predicted, filtered []float64 // a row for each time, given the data before it, and with it
	likelihoods, totals []float64
	flows, carried, sum []float64 // for the backward pass
	onLogScale          *float64
}

func (o filter) memory(work []float64) filtering {
	take := func(n int) (part []float64) {
		part, work = work[:n:n], work[n:]
		return part
	}
	k, all := o.k, o.k*o.times
	return filtering{o, take(k * k), take(all), take(all), take(all), take(o.times), take(k * k), take(k), take(k), &take(1)[0]}
}

func (o filter) forward(f *frame) {
	m := o.memory(f.work)
	terms := f.out[:o.times]
	*m.onLogScale = 0
	if !m.scaled(terms, f.in[0], f.in[1], f.in[2]) {
		*m.onLogScale = 1
		m.logarithmic(terms, f.in[0], f.in[1], f.in[2])
	}
	switch {
	case !o.forecasts:
	case *m.onLogScale == 1:
		copy(f.out, m.predicted)
	default:
		vec.Log(f.out[o.k:], m.predicted[o.k:])
		copy(f.out, f.in[0])
	}
}

// leastPredicted is the probability of a state, and of the data, above which whatever
// has underflowed on the way to it is below its rounding error.
const leastPredicted = 1e-140

// scaled filters with probabilities, which takes no logarithm or exponential inside the
// recursion. It gives up if a state becomes so unlikely that an underflow could matter.
func (m *filtering) scaled(terms, initial, transitions, emissions []float64) (ok bool) {
	k, times := m.k, m.times
	copy(terms, emissions)
	for j := 1; j < k; j++ {
		for t, v := range row(emissions, j, times) {
			terms[t] = max(terms[t], v)
		}
	}
	for j := range k {
		vec.Sub(row(m.likelihoods, j, times), row(emissions, j, times), terms)
	}
	vec.Exp(m.likelihoods, m.likelihoods)
	for i, v := range transitions {
		m.transitions[i] = exp(v)
	}
	for j, v := range initial {
		m.predicted[j] = exp(v)
	}
	if !m.recur() {
		return false
	}
	vec.Log(m.totals, m.totals)
	vec.Add(terms, terms, m.totals)
	return true
}

func (m *filtering) recur() (ok bool) {
	k, times := m.k, m.times
	if k == 2 {
		return m.recurTwo()
	}
	for t := range m.totals {
		filtered, total := row(m.filtered, t, k), 0.0
		for j, p := range row(m.predicted, t, k) {
			joint := p * m.likelihoods[j*times+t]
			filtered[j], total = joint, total+joint
		}
		if !(total >= leastPredicted) {
			return false
		}
		m.totals[t] = total
		scale := 1 / total
		if t+1 < times {
			next := row(m.predicted, t+1, k)
			for j := range next {
				p := 0.0
				for i, joint := range filtered {
					p += joint * m.transitions[i*k+j]
				}
				next[j] = p * scale
				if !(next[j] >= leastPredicted) {
					return false
				}
			}
		}
		for j := range filtered {
			filtered[j] *= scale
		}
	}
	return true
}

// logarithmic filters with log probabilities, which is right for any input.
func (m *filtering) logarithmic(terms, initial, transitions, emissions []float64) {
	k, times := m.k, m.times
	copy(m.transitions, transitions)
	copy(m.predicted, initial)
	for t := range times {
		predicted, filtered := row(m.predicted, t, k), row(m.filtered, t, k)
		for j := range predicted {
			if t > 0 {
				for i, before := range row(m.filtered, t-1, k) {
					m.sum[i] = before + transitions[i*k+j]
				}
				predicted[j] = logSumOfFew(m.sum)
			}
			filtered[j] = predicted[j] + emissions[j*times+t]
		}
		terms[t] = logSumOfFew(filtered)
		if math.IsInf(terms[t], -1) { // impossible data, which must not turn later terms into NaN
			copy(filtered, predicted)
			continue
		}
		for j := range filtered {
			filtered[j] -= terms[t]
		}
	}
}

// logSumOfFew is the log of the sum of exponentials, for too few to repay vector code.
func logSumOfFew(x []float64) float64 {
	top := slices.Max(x)
	if !finite(top) {
		return top
	}
	rest, skipped := 0.0, false
	for _, v := range x {
		switch {
		case v == top && !skipped:
			skipped = true
		case v > math.Inf(-1):
			rest += exp(v - top)
		}
	}
	return top + log1p(rest)
}
