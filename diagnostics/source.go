package diagnostics

// A Role tells how a parameter got its values, and so whether it has to move.
type Role int

// The zero Role is unknown, and gets the benefit of the doubt.
const (
	// Sampled marks a coordinate that the sampler is meant to move.
	Sampled Role = iota + 1
	// Derived marks a function of the coordinates, which may well be constant.
	Derived
)

// String returns "sampled", "derived" or "unknown".
func (r Role) String() string {
	switch r {
	case Sampled:
		return "sampled"
	case Derived:
		return "derived"
	}
	return "unknown"
}

// A Source tells where draws came from. The zero value is a sampler of this library.
type Source struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Program made the draws, and the advice names its settings.
	Program Program
	// Approximation is set if the draws are of an approximation to the
	// posterior, which is a [Finding] however well they mix.
	Approximation Approximation
}

// A Program is the name of what made the draws; "" is this library. Any name
// but those below gets advice that names no settings.
type Program string

// The programs whose settings the advice knows, and one for all others.
const (
	Stan         Program = "Stan"
	PyMC         Program = "PyMC"
	NumPyro      Program = "NumPyro"
	Turing       Program = "Turing"
	OtherProgram Program = "another program"
)

// An Approximation is the name of a method that approximates a posterior.
type Approximation string

// The usual approximations. Any other name works too.
const (
	Variational Approximation = "variational"
	Pathfinder  Approximation = "Pathfinder"
	Laplace     Approximation = "Laplace"
)
