package graph

// Most hidden Markov models have two states, where loops over the states cost more than
// their arithmetic. These are recur and unwind for that case, in registers.

// recurTwo carries the predictions unscaled, so that no step waits for a division.
func (m *filtering) recurTwo() (ok bool) {
	// They drift only so far, or the margin of leastPredicted would not cover an underflow.
	const drift = 1e10
	a := [4]float64(m.transitions)
	totals := m.totals
	first, second := row(m.likelihoods, 0, m.times)[:len(totals)], row(m.likelihoods, 1, m.times)[:len(totals)]
	u0, u1, scale := m.predicted[0], m.predicted[1], 1.0
	for t := range totals {
		joint0, joint1 := u0*first[t], u1*second[t]
		sum := joint0 + joint1
		p0, p1, total := u0*scale, u1*scale, sum*scale
		if !(total >= leastPredicted) || t > 0 && !(p0 >= leastPredicted && p1 >= leastPredicted) {
			return false
		}
		scale = 1 / sum
		predicted, filtered := (*[2]float64)(m.predicted[2*t:]), (*[2]float64)(m.filtered[2*t:])
		totals[t], predicted[0], predicted[1], filtered[0], filtered[1] = total, p0, p1, joint0*scale, joint1*scale
		if scale > drift || sum > drift {
			joint0, joint1, scale = joint0*scale, joint1*scale, 1
		}
		u0, u1 = joint0*a[0]+joint1*a[2], joint0*a[1]+joint1*a[3]
	}
	return true
}

// unwindTwo knows that what it carries back from a time adds up to the derivative by that time's term.
func (m *filtering) unwindTwo(byTerms, byEmissions []float64) {
	a := [4]float64(m.transitions)
	first, second := row(byEmissions, 0, m.times), row(byEmissions, 1, m.times)
	var carried0, carried1, later, flow00, flow01, flow10, flow11 float64
	for t := m.times - 1; ; t-- {
		filtered, byTotal := (*[2]float64)(m.filtered[2*t:]), byTerms[t]-later
		later = byTerms[t]
		d0, d1 := carried0+filtered[0]*byTotal, carried1+filtered[1]*byTotal
		first[t] += d0
		second[t] += d1
		if t == 0 {
			m.sum[0], m.sum[1] = d0, d1
			m.flows[0], m.flows[1], m.flows[2], m.flows[3] = flow00, flow01, flow10, flow11
			return
		}
		before, predicted := (*[2]float64)(m.filtered[2*t-2:]), (*[2]float64)(m.predicted[2*t:])
		r0, r1 := 1/predicted[0], 1/predicted[1]
		f00, f01, f10, f11 := before[0]*a[0]*r0*d0, before[0]*a[1]*r1*d1, before[1]*a[2]*r0*d0, before[1]*a[3]*r1*d1
		flow00, flow01, flow10, flow11 = flow00+f00, flow01+f01, flow10+f10, flow11+f11
		carried0, carried1 = f00+f01, f10+f11
	}
}
