// Package limit holds what the verdict demands, for the report to mark what falls short.
package limit

// ESSPerChain is the least effective sample size for each chain, below which
// R-hat and the ESS itself are too noisy to go by.
const ESSPerChain = 100

// ESS returns the least effective sample size of a run.
func ESS(chains int) float64 { return float64(ESSPerChain * chains) }
