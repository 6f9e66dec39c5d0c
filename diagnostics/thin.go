package diagnostics

import "github.com/ergodic-go/ergodic/internal/errs"

// Thin returns a copy of the chains without their first burnIn draws, and with
// only one in every of the rest, starting with the first. An every of 1 keeps
// them all. Thinning saves memory, and as a rule costs precision.
func Thin(chains [][]float64, burnIn, every int) ([][]float64, error) {
	if burnIn < 0 || every < 1 {
		return nil, errs.Invalidf("diagnostics: burnIn is %d and every is %d; burnIn must be at least 0 and every at least 1", burnIn, every)
	}
	thinned := make([][]float64, len(chains))
	for c, chain := range chains {
		if burnIn >= len(chain) {
			return nil, errs.Invalidf("diagnostics: a burnIn of %d leaves nothing of chain %d, which has %s", burnIn, c, count(len(chain), "draw"))
		}
		thinned[c] = make([]float64, 1+(len(chain)-burnIn-1)/every)
		for i := range thinned[c] {
			thinned[c][i] = chain[burnIn+i*every]
		}
	}
	return thinned, nil
}
