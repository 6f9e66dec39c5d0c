package finite

// Metropolis returns the Metropolis-Hastings chain of a target, which need not
// sum to 1 (Hastings, "Monte Carlo sampling methods using Markov chains and
// their applications", 1970). From state i it proposes j with the probability
// Q[i,j] that proposal gives, and accepts with probability
//
//	min(1, target[j] Q[j,i] / (target[i] Q[i,j])),
//
// or always if target[i] is 0. The result has detailed balance with the target.
// A proposal whose rows are all the same gives the independence sampler.
func Metropolis(target []float64, proposal *Chain) (*Chain, error) {
	if err := proposal.checkTarget(target); err != nil {
		return nil, err
	}
	p := proposal.Matrix()
	for i := range target {
		row := p.RawRowView(i)
		for j, proposed := range row {
			if j == i || target[i] == 0 {
				continue
			}
			accepted := 0.0
			if back := proposal.p.At(j, i); back > 0 {
				accepted = target[j] / target[i] * back
			}
			// A rejection that is only rounding would hide the chain's period.
			if accepted < proposed*(1-1e-14) {
				row[j] = accepted
				row[i] += proposed - accepted
			}
		}
	}
	return New(p)
}
