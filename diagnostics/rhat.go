package diagnostics

import "math"

// RHat measures whether chains agree, with each other and each with itself
// over time. It is near 1 if they do; above 1.01 they have not mixed.
//
// It is the rank-normalised, split and folded form: the larger of the values
// for the draws' ranks and for the ranks of their distances from the median. So
// it sees differences in scale as well as in location, and needs no finite
// variance. It works on one chain, and needs four draws a chain.
func RHat(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 {
		bulk := s.rankNormalised(s.ascending()).rHat()
		return max(bulk, s.foldedRHat(s.fold()))
	})
}

func (s *sample) foldedRHat(folded []entry) float64 {
	if folded == nil {
		return math.NaN()
	}
	return s.rankNormalised(folded).rHat()
}

// GelmanRubinConfig chooses a variant of [GelmanRubin]. The zero value is the
// classic statistic.
type GelmanRubinConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Split treats the halves of each chain as two chains, which exposes drift.
	Split bool
	// Corrected multiplies the variance between m chains by 1 + 1/m, for the
	// error of their common mean.
	Corrected bool
}

// GelmanRubin returns the potential scale reduction √(V/W) of Gelman and Rubin
// (1992), "Inference from iterative simulation using multiple sequences". For
// chains of n draws, W is the mean of their variances, B/n is the variance of
// their means, and V = W(n-1)/n + B/n. Unless it splits them, it needs two chains.
//
// Choose it to reproduce published figures; [RHat] detects more faults.
func GelmanRubin(chains [][]float64, cfg GelmanRubinConfig) float64 {
	return measure(chains, func(s *sample) float64 {
		if !s.finite() || len(chains) == 1 && !cfg.Split {
			return math.NaN()
		}
		var h *halves
		if cfg.Split {
			h = s.plain()
		} else {
			h = s.unsplit(chains)
		}
		if cfg.Corrected {
			h.between *= 1 + 1/float64(len(h.means))
		}
		return h.rHat()
	})
}

// plain returns the halves of finite draws, centred and scaled.
func (s *sample) plain() *halves {
	copy(s.scratch(), s.centred)
	return s.series.load()
}

// unsplit is like plain for the whole chains, which s was loaded from.
func (s *sample) unsplit(chains [][]float64) *halves {
	x := s.series.reset(len(s.values), len(chains[0]))[:0]
	for _, chain := range chains {
		for _, v := range chain {
			x = append(x, v/s.unit)
		}
	}
	return s.series.load()
}
