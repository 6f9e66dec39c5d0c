// Package optimise is the library's optimiser. With a gradient, [Climb] takes a point to
// the typical set, and [Measure] gives the curvature and mass there. Without one, [Newton]
// does both by differences, and a [Ridge] follows a crest.
// [Ascend] and [Polish] go on to the mode itself, and tell if there is none.
// None assumes a unit or an origin for any coordinate.
//
// It is not built on gonum's optimize, for three reasons:
//
//   - Its LBFGS takes no scale for each coordinate. Of correlated normals in units from
//     1e-30 to 1e30 it solves 13%, and Climb all; from 1e-4 to 1e4 it takes eight times
//     the gradients (BenchmarkAgainstGonum).
//   - Minimize calls the density on a goroutine of its own, where a panic would end the
//     user's program, and not become an error.
//   - Passing each call between goroutines takes microseconds, several times a small
//     model's gradient.
//
// The eigensystems are gonum's.
package optimise
