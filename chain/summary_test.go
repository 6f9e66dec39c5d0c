package chain_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// signNoter stays put, and says on which side of 0 it is.
type signNoter struct{ note string }

func (signNoter) NewKernel(target.LogDensity) (chain.Kernel, error) { return &signNoter{}, nil }
func (k *signNoter) Notes() []string                                { return []string{k.note} }

func (k *signNoter) Step(s *chain.State, _ *rng.Rand) error {
	k.note = "Above."
	if s.X()[0] < 0 {
		k.note = "Below."
	}
	return nil
}

func TestKernelsNotesAreGivenOnceWithTheirChains(t *testing.T) {
	for _, momentsOnly := range []bool{false, true} {
		cfg := chain.Config{Draws: 10, Init: [][]float64{{1}, {-1}, {1}, {1}}, MomentsOnly: momentsOnly}
		res := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), signNoter{}, cfg))
		want := []string{"Chains 0, 2 and 3: Above.", "Chain 1: Below."}
		if got, verdict := res.Draws().Notes, res.Summary().Verdict(); !slices.Equal(got, want) || strings.Count(verdict, want[0]) != 1 {
			t.Errorf("the notes are %q, and the verdict is\n%s", got, verdict)
		}
	}
}
