package diagnostics

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/parallel"
)

// A Row holds the statistics of one parameter, over all chains. A value that is
// undefined is NaN, and the verdict says why.
type Row struct {
	Name             string
	Mean, SD         float64
	Q5, Median, Q95  float64 // the 5%, 50% and 95% quantiles
	MAD              float64 // median absolute deviation, scaled to equal SD for a normal
	MCSEMean, MCSESD float64 // Monte Carlo standard errors of Mean and SD
	ESSBulk, ESSTail float64
	RHat             float64
}

// A Summary describes a run and judges it. Print it for a table and a verdict.
type Summary struct {
	Chains int
	Draws  int   // in each chain
	Rows   []Row // one for each parameter, in their order

	// Roles, ChainNames and Source are as in [Draws].
	Roles      []Role
	ChainNames []string
	Source     Source

	// Divergent and Saturated count the draws so marked, in all chains.
	Divergent, Saturated int
	// Accept and EBFMI hold each chain's mean acceptance probability and
	// [EBFMI]. They are nil if the sampler gave no Accept or no Energy.
	Accept, EBFMI []float64

	// Findings lists what is wrong with the run, gravest first. It is empty for
	// a healthy run.
	Findings []Finding
	// Remarks explain what looks odd but is harmless, such as the NaNs of a constant.
	Remarks []string
}

// Summarize computes the statistics of every parameter, in parallel, and judges
// the run. It keeps no reference to d's numbers.
//
// It returns an error only if d's fields disagree in shape, as when chains
// differ in length. Having no draws is not an error but a [Finding].
func Summarize(d Draws) (*Summary, error) {
	chains, draws, err := d.shape()
	if err != nil {
		return nil, err
	}
	s := &Summary{
		Chains: chains, Draws: draws, Rows: make([]Row, len(d.Params)),
		Roles: slices.Clone(d.Roles), ChainNames: slices.Clone(d.ChainNames), Source: d.Source,
		Divergent: countTrue(d.Divergent), Saturated: countTrue(d.Saturated),
	}
	if len(d.Divergent) == 0 {
		s.Divergent = len(d.Divergences)
	}
	traits := make([]trait, len(d.Params))
	parallel.Each(len(d.Params), func(x *sample, i int) {
		s.Rows[i], traits[i] = x.describe(d.Params[i])
		s.Rows[i].Name = d.name(i)
	})
	for _, accept := range d.Accept {
		s.Accept = append(s.Accept, Mean([][]float64{accept}))
	}
	for _, energy := range d.Energy {
		s.EBFMI = append(s.EBFMI, EBFMI(energy))
	}
	(&review{Summary: s, draws: &d, traits: traits, advice: adviceFor(d.Source)}).judge()
	return s, nil
}

// Row returns the row of the parameter with the given name, if there is one.
func (s *Summary) Row(name string) (row Row, ok bool) {
	for _, row := range s.Rows {
		if row.Name == name {
			return row, true
		}
	}
	return Row{}, false
}

// A trait tells why some of a parameter's statistics may be undefined.
type trait int

const (
	varying  trait = iota
	constant       // but for rounding, like the sum of a simplex
	hasNaN
	hasInf
)

const (
	madToSD = 1.4826

	// Draws whose range is below this share of their size differ only by rounding.
	roundingError = 16 * 0x1p-52
)

func (s *sample) describe(chains [][]float64) (Row, trait) {
	nan := math.NaN()
	row := Row{"", nan, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan}
	if !s.load(chains) {
		return row, hasNaN
	}
	sorted := s.ascending()
	row.Mean, row.SD = s.mean, s.sd
	row.Q5, row.Median, row.Q95 = quantile(sorted, 0.05), quantile(sorted, 0.5), quantile(sorted, 0.95)
	row.MCSEMean, row.MCSESD, row.ESSTail = s.mcseMean(), s.mcseSD(), s.essTail()
	bulk := s.rankNormalised(sorted)
	row.ESSBulk, row.RHat = bulk.ess(), bulk.rHat()
	folded := s.fold()
	row.RHat = max(row.RHat, s.foldedRHat(folded))
	if folded != nil {
		row.MAD = madToSD * quantile(folded, 0.5)
	}
	switch {
	case !s.finite():
		return row, hasInf
	case s.hi-s.lo <= roundingError*math.Abs(s.hi):
		return row, constant
	}
	return row, varying
}

func countTrue(flags [][]bool) int {
	n := 0
	for _, chain := range flags {
		for _, flag := range chain {
			if flag {
				n++
			}
		}
	}
	return n
}
