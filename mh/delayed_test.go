package mh

import (
	"math"
	"math/rand"
	"testing"
	"testing/quick"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// scripted has a real proposal's density, and always proposes the same point.
type scripted struct {
	proposal.Density
	candidate float64
}

func (p scripted) Propose(dst, _ []float64, _ *rng.Rand) float64 {
	dst[0] = p.candidate
	return 0
}

// highSource makes every uniform draw so high that only a certain move is taken.
type highSource struct{}

func (highSource) Uint64() uint64 { return math.MaxUint64 }

// lastAccept returns the probability of the last of the candidates on N(0,1), from
// points[0], and the number of tries that were made.
func lastAccept(t *testing.T, proposals []proposal.Proposal, points ...float64) (accept float64, tries int) {
	var script []proposal.Proposal
	for i, y := range points[1:] {
		script = append(script, scripted{proposals[i].(proposal.Density), y})
	}
	w := newWalker(t, zoo.StdNormal(1), DelayedRejection{Proposals: script})
	w.rand = rng.Wrap(highSource{})
	w.state.Set(points[:1])
	w.step(1)
	return w.stats.Accept, len(w.kernel.(*delayed).path.weights) - 1
}

func TestSecondTryHasTheKnownProbability(t *testing.T) {
	accept, _ := lastAccept(t, []proposal.Proposal{proposal.Gaussian(2), proposal.Gaussian(0.3)}, 0, 2, 1)
	mctest.Close(t, "the probability", accept, 0.792891, 1e-6)
}

// The flow along a path of three tries must equal the flow back along it.
func TestPathsAreInDetailedBalance(t *testing.T) {
	proposals := []proposal.Proposal{proposal.Gaussian(2), proposal.StudentT(3, 1), proposal.Gaussian(0.7)}
	flow := func(points ...float64) float64 {
		flow := math.Exp(-points[0] * points[0] / 2)
		for i, p := range proposals {
			accept, tries := lastAccept(t, proposals, points[:i+2]...)
			if tries <= i {
				return 0
			}
			if i < len(proposals)-1 {
				accept = 1 - accept
			}
			flow *= accept * math.Exp(p.(proposal.Density).LogProb(points[i+1:i+2], points[:1]))
		}
		return flow
	}
	flowing := 0
	balanced := func(seed uint64) bool {
		p := make([]float64, 4)
		rng.New(seed).FillNorm(p)
		there, back := flow(p[0], p[1], p[2], p[3]), flow(p[3], p[2], p[1], p[0])
		if there > 0 {
			flowing++
		}
		return math.Abs(there-back) <= 1e-9*there
	}
	if err := quick.Check(balanced, &quick.Config{MaxCount: 600, Rand: rand.New(rand.NewSource(int64(mctest.Seed(7))))}); err != nil || flowing < 10 {
		t.Errorf("%v; %d paths had any flow", err, flowing)
	}
}

func TestDelayedAcceptIsTheShareThatMoves(t *testing.T) {
	for _, m := range []chain.Method{DelayedRejection{}, DRAM{Tries: 3}} {
		res := sample(t, zoo.Banana(), m, chain.Config{Seed: 8, Draws: 16000})
		gaps := acceptances(res)
		for k, draws := range res.Param(0) {
			for i := 1; i < len(draws); i++ {
				if draws[i] != draws[i-1] {
					gaps[k][i]--
				}
			}
			gaps[k] = gaps[k][1:]
		}
		moments.Mean(t, "Accept less the share that moves", gaps, 0, 0.015)
	}
}

func TestDRAMOnTheBanana(t *testing.T) {
	skipIfShort(t)
	banana := zoo.Banana()
	moments.Check(t, sample(t, banana, DRAM{}, chain.Config{Seed: 9, Draws: 16000, Thin: 40}), banana.Mean, banana.Variance)
}
