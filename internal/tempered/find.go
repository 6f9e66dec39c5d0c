package tempered

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const leastMembers = 3 // of a group that gets a normal

// Draw is a position, and the densities there.
type Draw struct {
	X     []float64
	Point Point
}

// FindModes fits the modes of a sample from the walker's density, which it reorders.
// It takes about two evaluations a draw.
func (w *Walker) FindModes(sample []Draw) *Modes { return findModes(&w.density, sample) }

func findModes(d *density, sample []Draw) *Modes {
	groups := cluster(d, sample)
	m, total := &Modes{dim: d.Dim()}, 0.0
	for _, members := range groups {
		m.Peaks = append(m.Peaks, Draw{slices.Clone(members[0]), d.path.Eval(members[0])})
	}
	d.path.Forget()
	slices.SortStableFunc(groups, func(a, b [][]float64) int { return cmp.Compare(len(b), len(a)) })
	for _, members := range groups {
		if len(members) < leastMembers {
			break
		}
		fit := fitNormal(members)
		if len(m.modes) > 0 {
			fit.borrowShape(&m.modes[0])
		}
		if fit.build() == nil {
			m.modes, total = append(m.modes, fit), total+fit.weight
		}
	}
	// The sample's shares are what is in doubt, so half the weight is spread evenly.
	for i := range m.modes {
		fit := &m.modes[i]
		fit.setWeight((fit.weight/total + 1/float64(len(m.modes))) / 2)
	}
	return m
}

// cluster takes the draws from the highest down. Each joins the nearest group from
// whose first member no valley parts it, or else starts a group. Unlike a fit by
// likelihood, that sees a mode which holds a handful of draws among thousands.
func cluster(d *density, sample []Draw) (groups [][][]float64) {
	slices.SortFunc(sample, func(a, b Draw) int { return cmp.Compare(b.Point.LogProb(d.beta), a.Point.LogProb(d.beta)) })
	between := make([]float64, d.Dim())
	joins := -1
	for i, draw := range sample {
		x, floor := draw.X, draw.Point.LogProb(d.beta)
		if i > 0 && slices.Equal(x, sample[i-1].X) { // a copy, as resampling makes
			if joins >= 0 {
				groups[joins] = append(groups[joins], x)
			}
			continue
		}
		slices.SortStableFunc(groups, func(a, b [][]float64) int {
			return cmp.Compare(floats.Distance(a[0], x, 1), floats.Distance(b[0], x, 1))
		})
		joins = slices.IndexFunc(groups, func(group [][]float64) bool { return !valley(d, between, x, group[0], floor) })
		if joins >= 0 {
			groups[joins] = append(groups[joins], x)
		} else if len(groups) < maxModes {
			groups, joins = append(groups, [][]float64{x}), len(groups)
		}
	}
	return groups
}

// valley reports whether the density dips below floor between a and b, which a
// log-concave one never does.
func valley(d *density, between, a, b []float64, floor float64) bool {
	const depth = 0.5
	for _, share := range [...]float64{0.3, 0.6} {
		for i := range between {
			between[i] = a[i] + share*(b[i]-a[i])
		}
		if !(d.LogProb(between) > floor-depth) {
			return true
		}
	}
	return false
}

// fitNormal gives the number of members as the weight. It leaves the correlations
// out if their errors would outweigh them.
func fitNormal(members [][]float64) mode {
	n, dim := len(members), len(members[0])
	rows, cov := mat.NewDense(n, dim, slices.Concat(members...)), mat.NewSymDense(dim, nil)
	stat.CovarianceMatrix(cov, rows, nil)
	fit := mode{weight: float64(n), mean: make([]float64, dim), cov: make([]float64, dim*dim)}
	for i := range dim {
		fit.mean[i] = stat.Mean(mat.Col(nil, i, rows), nil)
		for j := range dim {
			if i == j || n > dim*dim/4+2*dim {
				fit.cov[i*dim+j] = cov.At(i, j)
			}
		}
	}
	return fit
}

// borrowShape shrinks the covariance towards that of a better known mode, scaled
// to the same size, as far as its own draws are few.
func (m *mode) borrowShape(from *mode) {
	dim, size := len(m.mean), 0.0
	for i := range dim {
		size += m.cov[i*dim+i] / from.cov[i*dim+i] / float64(dim)
	}
	own := m.weight * m.weight / (m.weight*m.weight + float64(25*dim*dim))
	floats.Scale(own, m.cov)
	floats.AddScaled(m.cov, (1-own)*size, from.cov)
}

// FindNarrow returns a normal for each group of a sample that the jumps among m do not
// move, in the shape of m's nearest. It reorders the sample, and gives no Peaks.
func (w *Walker) FindNarrow(m *Modes, sample []Draw) *Modes {
	narrow := &Modes{dim: m.dim}
	for _, members := range cluster(&w.density, sample) {
		members = slices.CompactFunc(members, slices.Equal)
		if len(members) < leastMembers || m.Len() == 0 {
			continue
		}
		fit := fitNormal(members)
		fit.borrowShape(&m.modes[m.Nearest(fit.mean)])
		if fit.build() == nil {
			narrow.modes = append(narrow.modes, fit)
		}
	}
	w.density.path.Forget()
	return narrow
}
