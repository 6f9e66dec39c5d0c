package chain

import "math"

// Moments returns the mean and the standard deviation of each column, over the
// draws of all chains. They are what a run with [Config.MomentsOnly] keeps. The
// mean of no draws is NaN, and so is the standard deviation of fewer than two.
func (r *Result) Moments() (mean, sd []float64) {
	all := newMoments(len(r.names))
	for _, c := range r.chains {
		one := c.draws.moments
		if one == nil {
			one = newMoments(len(r.names))
			for _, row := range c.draws.rows(0) {
				one.add(row)
			}
		}
		all.merge(one)
	}
	mean, sd = all.mean, all.squares
	for i := range mean {
		sd[i] = math.Sqrt(sd[i] / (all.count - 1))
		if all.count == 0 {
			mean[i], sd[i] = math.NaN(), math.NaN()
		}
	}
	return mean, sd
}

// moments holds running means and sums of squares about them. Welford's update
// stays accurate however far a mean is from zero.
type moments struct {
	count         float64
	mean, squares []float64
}

func newMoments(columns int) *moments {
	return &moments{mean: make([]float64, columns), squares: make([]float64, columns)}
}

func (m *moments) add(values []float64) {
	m.count++
	share := 1 / m.count
	for i, v := range values {
		delta := v - m.mean[i]
		m.mean[i] += share * delta
		m.squares[i] += (1 - share) * delta * delta
	}
}

func (m *moments) merge(other *moments) {
	if other.count == 0 {
		return
	}
	share := other.count / (m.count + other.count)
	for i := range m.mean {
		delta := other.mean[i] - m.mean[i]
		m.mean[i] += share * delta
		m.squares[i] += other.squares[i] + m.count*share*delta*delta
	}
	m.count += other.count
}
