package diagnostics

// Mean returns the mean of all the draws. [MCSEMean] is its standard error.
func Mean(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.mean })
}

// SD returns the standard deviation of all n draws, with the divisor n-1.
// [MCSESD] is its standard error.
func SD(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.sd })
}
