package finite_test

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest/peer"
	"github.com/ergodic-go/ergodic/rng"
)

// The peer steps with one gonum Categorical a row.
func BenchmarkSimulate(b *testing.B) {
	r := rng.New(1)
	c, path := randomChain(100, 50, r), make([]int, 10_000)
	p, theirs := c.Matrix(), make([]distuv.Categorical, c.States())
	for i := range theirs {
		theirs[i] = distuv.NewCategorical(p.RawRowView(i), r)
	}
	peer.Race(b, len(path), "step", func() {
		if err := c.Simulate(path, 0, r); err != nil {
			b.Fatal(err)
		}
	}, func() {
		for i, state := range path[:len(path)-1] {
			path[i+1] = int(theirs[state].Rand())
		}
	})
}
