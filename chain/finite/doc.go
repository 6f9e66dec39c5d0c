// Package finite simulates and analyses Markov chains on the states 0 to n-1,
// given by a transition matrix. It answers exactly what a sampler can only
// estimate: the distribution after m steps, the classes and their periods, every
// stationary distribution, detailed balance, and the time to mix. [Metropolis]
// builds the Metropolis-Hastings chain of a target, so that a proposal can be
// studied on a small problem.
//
// Matrices are dense: a chain takes memory in proportion to n², and stationary
// distributions and powers take time in proportion to n³, which suits up to a
// few thousand states. A transition is possible if its probability is above 0,
// however slightly.
//
// The definitions follow Levin and Peres, "Markov Chains and Mixing Times", 2017.
package finite
