package mixture

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/stat"
)

// Sample holds the latest draws of some walkers that take turns. Once it is full it
// keeps every other turn.
type Sample struct {
	dim, walkers, most int
	rows               []float64 // each a draw, and then its log density
	thin, offered      int
}

// NewSample returns an empty sample.
func NewSample(dim, walkers int) *Sample {
	// That is many for each parameter of a few components.
	return &Sample{dim: dim, walkers: walkers, most: 2 * walkers * ((2048 + 128*dim) / (2 * walkers)), thin: 1}
}

func (s *Sample) len() int { return len(s.rows) / (s.dim + 1) }

// Add takes the next walker's draw.
func (s *Sample) Add(x []float64, logProb float64) {
	if s.len() == s.most {
		turn, kept := s.walkers*(s.dim+1), s.rows[:0]
		for from := turn; from < len(s.rows); from += 2 * turn {
			kept = append(kept, s.rows[from:from+turn]...)
		}
		s.rows, s.thin, s.offered = kept, 2*s.thin, 0
	}
	if s.offered/s.walkers == s.thin-1 {
		s.rows = append(append(s.rows, x...), logProb)
	}
	s.offered = (s.offered + 1) % (s.thin * s.walkers)
}

// Forget drops about so large a share of the draws, the oldest first.
func (s *Sample) Forget(share float64) {
	s.rows = slices.Delete(s.rows, 0, int(share*float64(s.len()/s.walkers))*s.walkers*(s.dim+1))
}

// ESS estimates the effective size in the mean coordinate and in the worst, as if each
// walker were an autoregression.
func (s *Sample) ESS() (mean, least float64) {
	n := s.len()
	if n < 2*s.walkers || n < 3 {
		return 0, 0
	}
	column, jumps := make([]float64, n), make([]float64, n-s.walkers)
	least = math.Inf(1)
	for i := range s.dim {
		s.column(column, i)
		vec.Sub(jumps, column[s.walkers:], column[:len(jumps)])
		loss := min(1, vec.SumSquares(jumps)/float64(len(jumps))/(2*stat.Variance(column, nil))) // 1 - ρ
		if !(loss > 0) {
			return 0, 0
		}
		ess := max(float64(n)*loss/(2-loss), float64(s.walkers)) // however slow they are, they have gone their own ways
		mean, least = mean+ess/float64(s.dim), min(least, ess)
	}
	return mean, least
}

func (s *Sample) column(dst []float64, i int) {
	for row := range dst {
		dst[row] = s.rows[row*(s.dim+1)+i]
	}
}

// cloud is nil unless the draws have moved in every coordinate. The draws of one stay
// become one point, with the sum of their weights.
func (s *Sample) cloud() *cloud {
	ess, _ := s.ESS()
	if ess == 0 {
		return nil
	}
	row := func(i int) []float64 { return s.rows[i*(s.dim+1):][:s.dim] }
	weights := slices.Repeat([]float64{ess / float64(s.len())}, s.len())
	var arrivals []int
	for i := s.len() - 1; i >= 0; i-- {
		if before := i - s.walkers; before >= 0 && slices.Equal(row(i), row(before)) {
			weights[before] += weights[i]
		} else {
			arrivals = append(arrivals, i)
		}
	}
	c := newCloud(s.dim, len(arrivals))
	for k, i := range arrivals {
		c.weights[k] = weights[i]
		for j, v := range row(i) {
			c.values[j*c.n+k] = v
		}
	}
	return c
}

// UsualLogWeight returns the median log ratio of the density to m. s is not empty.
func (s *Sample) UsualLogWeight(m *Mixture) float64 {
	var all []float64
	for row := range slices.Chunk(s.rows, s.dim+1) {
		all = append(all, row[s.dim]-m.LogProb(row[:s.dim]))
	}
	slices.Sort(all)
	return all[len(all)/2]
}

// Independent returns the mixture of the sample's means and standard deviations, or nil.
func (s *Sample) Independent() *Mixture {
	points := s.cloud()
	if points == nil {
		return nil
	}
	mean, axes := make([]float64, s.dim), make([][]float64, s.dim)
	for i := range axes {
		axes[i] = make([]float64, s.dim)
		mean[i], axes[i][i] = stat.MeanStdDev(points.column(i), nil)
	}
	return New(mean, axes)
}

// Fields visits the sample for a checkpoint.
func (s *Sample) Fields(c *codec.Codec) {
	c.VarFloats(&s.rows)
	c.Int(&s.thin)
	c.Int(&s.offered)
	c.Require(len(s.rows)%(s.dim+1) == 0 && s.len() <= s.most && s.thin > 0 && s.thin < math.MaxInt32/s.walkers && s.offered >= 0, "the sample of warm-up has the wrong size")
}
