// Package vec holds the library's vector arithmetic: the passes of the
// leapfrog, matrix-vector products, and the elementary functions and fused
// likelihoods behind automatic gradients.
//
// Each routine has a plain Go twin, and assembly for AVX2 with FMA and for
// AVX-512. The fastest [Path] that the CPU has is picked at start-up; the build
// tag purego leaves the assembly out. Paths round differently, but on one path
// a result depends only on the values given, never on where they lie in memory.
//
// Arithmetic on slices is element by element. The slices of one call must have
// equal lengths, or it panics: callers check their users' input first. An output
// may be the same slice as an input, unless the routine says otherwise, but must
// not overlap one in any other way. Nothing allocates.
package vec
