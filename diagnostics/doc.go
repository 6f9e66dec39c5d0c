// Package diagnostics tells whether to believe an MCMC run, by convergence
// diagnostics such as R-hat and the effective sample size. It works on plain
// slices, from any sampler.
//
// Start with [Summarize]: printing its result gives a table with a row for each
// parameter, and under it a verdict in plain words.
//
// A function with an argument named chains takes the draws of one quantity as
// chains × draws; pass a single chain x as [][]float64{x}. It never changes
// them. A function that returns no error returns NaN where its value is
// undefined: for a NaN draw, for chains of unequal length, and, if it measures
// mixing, for constant draws or too few. Draws on any scale work, be it 1e-170
// or 1e170.
//
// [RHat], the effective sample sizes and the Monte Carlo standard errors follow
// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), "Rank-normalization,
// folding, and localization: an improved R-hat for assessing convergence of
// MCMC", and equal those of R's package posterior.
package diagnostics

import "github.com/ergodic-go/ergodic/internal/errs"

// ErrInvalid matches every error about a bad argument.
var ErrInvalid = errs.ErrInvalid
