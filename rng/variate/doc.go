// Package variate makes independent draws by the direct methods: inversion,
// transformation and conditional sampling. Choose by what you know of the
// distribution:
//
//	a quantile function           NewInversion
//	a CDF, with or without jumps  NewCDFInversion
//	an unnormalised density       NewDensityInversion
//	a density cut to an interval  Truncate, TruncatedNormal
//	weights that change           Categorical
//	weights for many draws        NewAlias
//	a function of another draw    Transform
//	a chain of conditionals       Ancestral
//
// A [DensityInversion], which Truncate returns too, becomes a prior or a proposal
// through target.FromQuantile.
//
// The standard distributions are in gonum's stat/distuv, which takes a
// *[rng.Rand] as its Src. [Gamma] and [Beta] are here because small shapes need
// the log scale. [Congruential], [BoxMuller] and [NormalByQuantile] are for
// teaching and comparison.
//
// Samplers hold no generator, so several goroutines may draw from one at once,
// each with its own Rand, if the functions that it was given allow that.
//
// A constructor returns an error for bad input. A [Sampler] that meets bad input
// only while it draws returns NaN, never a wrong value; [Fill] and the sampler's
// Err method then name the cause.
//
// The reference is Devroye, "Non-Uniform Random Variate Generation", 1986.
package variate
