package vec

// A Path is one implementation of the package's routines.
type Path uint8

// A CPU that has a path has all those before it.
const (
	plain Path = iota
	avx2
	avx512
)

var current = fastestPath()

// String returns "go", "avx2" or "avx512".
func (p Path) String() string { return [...]string{"go", "avx2", "avx512"}[p] }

// Paths returns the paths that this build can run on this CPU, slowest first.
func Paths() []Path { return []Path{plain, avx2, avx512}[:fastestPath()+1] }

// Current returns the path in use.
func Current() Path { return current }

// Use switches the whole process to p, one of [Paths], until restore is called.
// It is for tests and benchmarks: no other goroutine may be in this package
// during either switch.
func Use(p Path) (restore func()) {
	if p > fastestPath() {
		panic("vec: this build or CPU lacks the path asked for")
	}
	previous := current
	current = p
	return func() { current = previous }
}

// active is current in a form that lets the compiler drop the calls to
// assembly from a build that has none.
func active() Path {
	if !hasAssembly {
		return plain
	}
	return current
}
