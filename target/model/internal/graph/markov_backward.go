package graph

import "math"

// backward carries the derivatives by the log filtered probabilities back through time.
// Those of the whole log likelihood are the states' probabilities given all the data, so
// none can overflow.
func (o filter) backward(f *frame) {
	m, byEmissions := o.memory(f.work), f.inAdj[2]
	if byEmissions == nil { // they are data, and this memory is done with
		byEmissions = m.likelihoods
	}
	if o.k == 2 && *m.onLogScale == 0 && !o.forecasts {
		m.unwindTwo(f.adj, byEmissions)
	} else {
		m.unwind(f.adj, byEmissions)
	}
	accumulate(f.inAdj[0], m.sum)
	accumulate(f.inAdj[1], m.flows)
}

// unwind adds to byEmissions, and leaves the derivatives by the initial probabilities in
// sum and those by the transitions in flows.
func (m *filtering) unwind(byOutput, byEmissions []float64) {
	k, times, onLogScale := m.k, m.times, *m.onLogScale == 1
	carried, byPredicted := m.carried[:k], m.sum[:k]
	clear(carried)
	clear(m.flows)
	for t := times - 1; ; t-- {
		byTotal := 0.0
		if !m.forecasts {
			byTotal = byOutput[t]
		}
		for _, d := range carried {
			byTotal -= d
		}
		for j, p := range row(m.filtered, t, k) {
			if onLogScale {
				p = exp(p)
			}
			d := carried[j] + p*byTotal
			byEmissions[j*times+t] += d
			if m.forecasts {
				d += byOutput[t*k+j]
			}
			byPredicted[j] = d
		}
		switch {
		case t == 0:
			return
		case onLogScale:
			m.shareByLogs(t)
		default:
			m.share(t)
		}
	}
}

// share divides the derivative by each state's prediction at t among the states that it
// may have come from.
func (m *filtering) share(t int) {
	k := m.k
	ratios := m.sum[:k]
	for j, p := range row(m.predicted, t, k) {
		ratios[j] /= p
	}
	for i, p := range row(m.filtered, t-1, k) {
		flows, transitions, total := row(m.flows, i, k), row(m.transitions, i, k), 0.0
		for j, ratio := range ratios {
			flow := p * transitions[j] * ratio
			flows[j] += flow
			total += flow
		}
		m.carried[i] = total
	}
}

func (m *filtering) shareByLogs(t int) {
	k := m.k
	for i, before := range row(m.filtered, t-1, k) {
		m.carried[i] = 0
		for j, predicted := range row(m.predicted, t, k) {
			if path := before + m.transitions[i*k+j]; path > math.Inf(-1) {
				flow := exp(path-predicted) * m.sum[j]
				m.flows[i*k+j] += flow
				m.carried[i] += flow
			}
		}
	}
}
