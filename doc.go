// Package ergodic is the map of a library for Monte Carlo sampling and Bayesian
// inference: Markov chain Monte Carlo (MCMC), sequential Monte Carlo, and rejection
// and importance sampling. It exports nothing; import the packages below.
//
// A run takes a target, which says what to sample, and a method, which says how. It
// returns draws, with a verdict on whether to trust them:
//
//	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{Seed: 1})
//
// With a gradient, start from [github.com/ergodic-go/ergodic/hmc.NUTS]. Without
// one, start from [github.com/ergodic-go/ergodic/mh.Auto].
//
// # What to sample
//
//   - [github.com/ergodic-go/ergodic/target/model]: a model from priors and data, with automatic differentiation
//   - [github.com/ergodic-go/ergodic/target/dataset]: a model's data from a CSV file
//   - [github.com/ergodic-go/ergodic/target]: a log density of your own
//   - [github.com/ergodic-go/ergodic/target/zoo]: densities with known answers
//
// # Markov chains
//
//   - [github.com/ergodic-go/ergodic/chain]: runs, composes and checkpoints any method
//   - [github.com/ergodic-go/ergodic/hmc]: NUTS and Hamiltonian Monte Carlo
//   - [github.com/ergodic-go/ergodic/mh]: Metropolis-Hastings and its adaptive forms
//   - [github.com/ergodic-go/ergodic/proposal]: where Metropolis-Hastings tries next
//   - [github.com/ergodic-go/ergodic/gibbs]: one block of coordinates at a time
//   - [github.com/ergodic-go/ergodic/chain/finite]: exact analysis of a transition matrix
//   - [github.com/ergodic-go/ergodic/chain/chaintest]: tests for a sampler of your own
//
// # Several modes, and the marginal likelihood
//
//   - [github.com/ergodic-go/ergodic/chain/tempering]: parallel tempering
//   - [github.com/ergodic-go/ergodic/importance/smc]: sequential Monte Carlo
//
// # Independent draws
//
//   - [github.com/ergodic-go/ergodic/rng]: the generator and its streams
//   - [github.com/ergodic-go/ergodic/rng/variate]: inversion and other direct methods
//   - [github.com/ergodic-go/ergodic/rejection]: exact draws from an unnormalised density
//   - [github.com/ergodic-go/ergodic/importance]: weighted draws and small probabilities
//   - [github.com/ergodic-go/ergodic/importance/laplace]: the mode, and the normal approximation there
//
// # Judging and keeping draws
//
//   - [github.com/ergodic-go/ergodic/diagnostics]: R-hat, effective sample size and cross-validation
//   - [github.com/ergodic-go/ergodic/diagnostics/plot]: plots as PNG, SVG or PDF
//   - [github.com/ergodic-go/ergodic/diagnostics/report]: one HTML page about a run
//   - [github.com/ergodic-go/ergodic/chain/stancsv]: Stan's CSV files
//
// The repository's docs folder holds the manual, which starts at docs/tutorial.md,
// and its examples folder holds whole programs.
package ergodic
