package smc_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/evidence"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

func driver(t *testing.T) evidence.Driver {
	return func(p evidence.Problem, seed uint64, full bool) (logZ, stdErr float64, findings []diagnostics.Finding, err error) {
		cfg := smc.Config{Reference: p.Reference, Seed: seed}
		if !full {
			cfg.Particles = 100
		}
		res, err := smc.Run(t.Context(), p.Target, p.Method, cfg)
		if err != nil {
			return 0, 0, nil, err
		}
		for i, f := range res.Findings() {
			if notes := res.Notes(); len(notes) != len(res.Findings()) || !strings.HasPrefix(notes[i], f.Problem) || !strings.HasSuffix(notes[i], f.Advice) {
				t.Errorf("the notes %q do not say %v", notes, f)
			}
		}
		logZ, stdErr = res.LogZ()
		return logZ, stdErr, res.Findings(), nil
	}
}

func TestFaultsAreFound(t *testing.T) {
	long(t)
	evidence.FindsFaults(t, driver(t))
}

func TestHealthyRunsHaveNoFindings(t *testing.T) {
	mctest.Long(t, "ERGODIC_EVIDENCE_RUNS")
	t.Parallel()
	evidence.RaisesNoAlarm(t, driver(t))
}

// firstOnly is a random walk in the first of two coordinates.
type firstOnly struct{}

func (firstOnly) Propose(dst, x []float64, r *rng.Rand) float64 {
	dst[0], dst[1] = x[0]+r.NormFloat64(), x[1]
	return 0
}

func TestCoordinateThatNeverMoves(t *testing.T) {
	res := run(t, normal(2, 1), mh.Metropolis{Proposal: firstOnly{}}, smc.Config{Reference: normal(2, 3), Particles: 100, NoJumps: true})
	if kinds := evidence.Kinds(res.Findings()); !slices.Contains(kinds, "unmixed") {
		t.Errorf("the findings are %q", kinds)
	}
}

func inNarrowMode(x []float64) float64 { return 1 - positive([]float64{x[0] + 2}) }

// A few particles at most meet the narrow mode, and at any temperature.
func TestLateModeGetsItsWeight(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	posterior, met := evidence.Cube{N: 4, Half: 10}.With(evidence.NarrowAndWide(4, 0.1)), 0
	for seed := uint64(0); met < 3; seed++ {
		res := run(t, posterior, nil, smc.Config{Seed: seed})
		if slices.Min(res.Param(0)) < -3.5 && slices.Min(res.Param(3)) < -3.5 {
			met++
			checkMean(t, res, "the narrow mode's weight", inNarrowMode, 0.7, 0.02)
			checkLogZ(t, res, -4*math.Log(20), 0.2)
		} else if seed > 20 {
			t.Fatal("no run meets the narrow mode")
		}
	}
}

// planted is a method whose kernel, once, drops a particle into the narrow mode at β = 1.
type planted struct {
	chain.Method
	done *bool
}

type planter struct {
	chain.Parts
	planted
	density target.LogDensity
	tuning  bool
}

func (m planted) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	parts, err := chain.NewParts(t, m.Method)
	return &planter{Parts: parts, planted: m, density: t}, err
}

func (k *planter) BeginWarmup(steps int) { k.tuning = true; k.Parts.BeginWarmup(steps) }
func (k *planter) EndWarmup()            { k.tuning = false; k.Parts.EndWarmup() }

func (k *planter) Step(s *chain.State, r *rng.Rand) error {
	peak := []float64{-4, -4, -4, -4}
	if !*k.done && !k.tuning && math.Abs(k.density.LogProb(peak)-plantedTarget.LogProb(peak)) < 1e-9 {
		*k.done = true
		s.Set(peak)
	}
	return k.Parts[0].Step(s, r)
}

var plantedTarget = target.NewPosterior(normal(4, 4), target.Func(4, evidence.NarrowAndWide(4, 0.01)))

func TestOneParticleShowsAMode(t *testing.T) {
	long(t)
	narrow := 0.7 * math.Exp(normal(4, 4).LogProb([]float64{-4, -4, -4, -4}))
	wide := 0.3 * math.Exp(normal(4, math.Hypot(4, 1)).LogProb([]float64{3, 3, 3, 3}))
	cfg := smc.Config{Particles: 200}
	res := run(t, plantedTarget, planted{mh.Metropolis{}, new(bool)}, cfg)
	checkMean(t, res, "the narrow mode's weight", inNarrowMode, narrow/(narrow+wide), 0.03)
	checkLogZ(t, res, math.Log(narrow+wide), 0.2)

	// pCN cannot make the second pass, and with NoJumps a method of one's own is not even audited.
	for words, m := range map[string]chain.Method{"should have": mh.PCN{}, "Only a few runs": mh.Metropolis{}} {
		cfg.NoJumps = words != "should have"
		res := run(t, plantedTarget, planted{m, new(bool)}, cfg)
		if kinds := evidence.Kinds(res.Findings()); !slices.Contains(kinds, "late-mode") || !strings.Contains(strings.Join(res.Notes(), " "), words) {
			t.Errorf("the notes are %q; want a late mode, and %q", res.Notes(), words)
		}
	}
}

// Steps that suit the slab leave the particles in the spike stuck, and no valley parts the two.
func TestSpikeOnASlabGetsItsWeight(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	const dim = 10
	slab, spike := normal(dim, 1), normal(dim, 0.3)
	density := target.Func(dim, func(x []float64) float64 {
		return floats.LogSumExp([]float64{slab.LogProb(x), spike.LogProb(x)}) - math.Ln2
	})
	checkLogZ(t, run(t, density, nil, smc.Config{Reference: normal(dim, 3)}), 0, 0.15)
}

func TestProgressHasALineForEachStage(t *testing.T) {
	var log strings.Builder
	cfg := smc.Config{Reference: normal(2, 10), Particles: 20}
	silent := run(t, normal(2, 1), nil, cfg)
	cfg.Progress = &log
	res := run(t, normal(2, 1), nil, cfg)
	if got := strings.Count(log.String(), "smc: stage"); got != len(res.Stages()) || !strings.Contains(log.String(), "β = 1 of 1") {
		t.Errorf("%d stages gave\n%s", len(res.Stages()), &log)
	}
	if !slices.Equal(res.Param(0), silent.Param(0)) {
		t.Error("progress changed the draws")
	}
}
