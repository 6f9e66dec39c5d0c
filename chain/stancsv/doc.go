// Package stancsv writes and reads draws in the CSV format of Stan, which R's
// cmdstanr, cmdstanpy, rstan and most other tools for Bayesian analysis load. It
// also reads plain tables of draws from any source, gzipped or not.
//
// [Write] saves one chain of a run, and a [Writer] saves draws one at a time.
// [ReadFiles] gathers files into the form that package diagnostics takes. Every
// name and every value comes back exactly as it was written.
//
// docs/formats.md describes both formats, and their limits.
package stancsv
