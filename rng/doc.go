// Package rng is the source of all randomness in the library: a fast generator,
// independent streams of it, and uniform, normal and exponential draws, one at
// a time or in bulk. It is not fit for cryptography.
//
// The generator is xoshiro256++ (Blackman and Vigna, "Scrambled linear
// pseudorandom number generators", 2021), of period 2²⁵⁶ - 1. Use [New] for one
// stream, and [Stream] for one stream a goroutine, chain or task.
//
// # Other generators
//
// A *[Rand] is a Source for math/rand/v2, and so for gonum's distributions, and
// for golang.org/x/exp/rand. In the other direction, [Wrap] turns a Source of
// either package into a *Rand.
//
// # What a seed promises
//
// The same seed and the same calls give the same bits on every CPU, operating
// system and build, and in every later version. A bulk fill gives the values,
// and leaves the state, of as many single draws, so the way in which draws are
// batched never changes them.
package rng
