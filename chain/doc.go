// Package chain runs Markov chain Monte Carlo (MCMC), for Bayesian inference or
// any other density.
//
// [Run] takes a target, a [Method] and a [Config], runs several chains in
// parallel, and returns their draws as a [Result]:
//
//	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{Seed: 1})
//	fmt.Println(res.Summary())
//
// The methods are in the packages hmc, mh and gibbs. To write one of your own,
// implement [Method] and [Kernel].
//
// For a long run, further fields of [Config] show progress, stop at a target ESS,
// stream the draws to a [Sink] and write checkpoints. None of them changes a draw.
package chain
