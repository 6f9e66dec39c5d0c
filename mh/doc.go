// Package mh holds the Metropolis-Hastings MCMC samplers, which propose a point
// and then accept it or stay. All but the Langevin methods need no gradient.
//
//	res, err := chain.Run(ctx, posterior, mh.Metropolis{}, chain.Config{Draws: 20000})
//
// Choose by what you have:
//
//   - only a density: [Auto], or above 64 coordinates [Metropolis] with no options
//   - a proposal of your own, or one from package proposal: [Metropolis] with it
//   - several proposals of your own, bold and timid: [DelayedRejection]; [DRAM] is
//     its adaptive form
//   - a first guess at the covariance: [Adaptive]
//   - nearly independent coordinates: [SingleComponent]
//   - a Gaussian prior on a fine grid: [PCN]
//   - a gradient: [MALA], though hmc.NUTS is usually better; [UnadjustedLangevin]
//     if a bias is acceptable
//
// A random walk on d coordinates takes at least 3d steps for each effective draw,
// so ask for many more draws than the default, or thin them.
//
// Every kernel adapts only in warm-up, can be saved at any step, and reports
// [chain.Stats.Accept] and [chain.Stats.StepSize]. A bad option matches
// [chain.ErrInvalid], and a density that warm-up finds to be improper matches
// target.ErrImproper.
package mh
