package graph

import "math"

// backward carries the derivatives by the log filtered probabilities back through time.
// Those of the whole log likelihood are the states' probabilities given all the data, so
// none can overflow.
func (o filter) backward(f *frame) {
	m := o.memory(f.work)
	k, times, onLogScale := o.k, o.times, *m.onLogScale == 1
	carried, byPredicted, byEmissions := m.carried[:k], m.sum[:k], f.inAdj[2]
	clear(carried)
	clear(m.flows)
	for t := times - 1; ; t-- {
		byTotal := 0.0
		if !o.forecasts {
			byTotal = f.adj[t]
		}
		for _, d := range carried {
			byTotal -= d
		}
		for j, p := range row(m.filtered, t, k) {
			if onLogScale {
				p = exp(p)
			}
			d := carried[j] + p*byTotal
			if byEmissions != nil {
				byEmissions[j*times+t] += d
			}
			if o.forecasts {
				d += f.adj[t*k+j]
			}
			byPredicted[j] = d
		}
		switch {
		case t == 0:
			accumulate(f.inAdj[0], byPredicted)
			accumulate(f.inAdj[1], m.flows)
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
