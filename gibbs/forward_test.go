package gibbs_test

import (
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// noticer is a method whose kernel reports having been told of new data.
type noticer struct{ notes []string }

func (*noticer) NewKernel(target.LogDensity) (chain.Kernel, error) { return &noticer{}, nil }
func (*noticer) Step(*chain.State, *rng.Rand) error                { return nil }
func (n *noticer) TargetChanged()                                  { n.notes = []string{"Noticed."} }
func (n *noticer) Notes() []string                                 { return n.notes }

func TestBlockPassesOnNewDataAndNotes(t *testing.T) {
	m := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: &noticer{}}, {Coords: []int{1}, Method: gibbs.Slice{}}}}
	cfg := chain.Config{Chains: 1, Warmup: 10, Draws: 10}
	first := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(2), m, cfg))
	cfg.WarmStart = mctest.Must(first.WarmStart())
	second := mctest.Must(chain.Run(t.Context(), zoo.Normal(1, 2), m, cfg))
	if strings.Contains(first.String(), "Noticed.") || !strings.Contains(second.String(), "Noticed.") {
		t.Errorf("before the warm start:\n%v\nafter it:\n%v", first, second)
	}
}
