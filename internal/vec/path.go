package vec

// A Path is one implementation of the package's routines.
type Path uint8

// String returns the path's name.
func (p Path) String() string { return [...]string{"go", "avx2", "avx512"}[p] }

var current Path

// Paths returns the paths that this CPU can run, slowest first.
func Paths() []Path { return []Path{0} }

// Current returns the path in use.
func Current() Path { return current }

// Use switches to p until restore is called.
func Use(p Path) (restore func()) {
	old := current
	current = p
	return func() { current = old }
}
