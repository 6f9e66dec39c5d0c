package chain_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// finding is a method that stays put, and has a finding of its own.
type finding struct{ stepFunc }

func (k finding) NewKernel(target.LogDensity) (chain.Kernel, error) { return k, nil }
func (finding) Findings() []diagnostics.Finding {
	return []diagnostics.Finding{{Kind: "mine", Problem: "It is odd.", Advice: "Mend it."}}
}

// outcomes is a sink that stores nothing but each chain's outcome.
type outcomes map[int]chain.Outcome

type outcomeStream struct {
	chain.Stream
	finish func(chain.Outcome)
}

func (o outcomes) Open(k int, _ []byte) (chain.Stream, error) {
	return outcomeStream{finish: func(outcome chain.Outcome) { o[k] = outcome }}, nil
}
func (outcomeStream) Begin(chain.StreamInfo) error   { return nil }
func (outcomeStream) Write(chain.Draw) error         { return nil }
func (outcomeStream) Sync() ([]byte, error)          { return []byte{1}, nil }
func (outcomeStream) Close() error                   { return nil }
func (s outcomeStream) Finish(o chain.Outcome) error { s.finish(o); return nil }

func TestFindingsSurviveCheckpointsSinksAndMomentsOnly(t *testing.T) {
	flipped := target.GradFunc(2, func(grad, x []float64) float64 {
		grad[0], grad[1] = x[0], -x[1]
		return -(x[0]*x[0] + x[1]*x[1]) / 2
	})
	withNaNs := target.Func(2, func(x []float64) float64 { return 0*math.Sqrt(1-x[0]) - (x[0]*x[0]+x[1]*x[1])/2 })
	angle := target.Bounded(target.Func(1, func(x []float64) float64 { return 100 * math.Cos(x[0]) }), target.Bounds{0: target.Interval(0, 2*math.Pi)})
	flat := target.Bounded(target.Func(1, func([]float64) float64 { return -1e9 }), target.Bounds{0: target.Interval(0, 1)})
	for _, c := range []struct {
		kind    string
		problem problem
		inSink  bool // the others show in the draws that a sink has
	}{
		{"gradient", problem{flipped, chain.Cycle(hmc.NUTS{MaxDepth: 4}, mh.Metropolis{})}, true},
		{"nan-density", problem{withNaNs, walk}, true},
		{"cut-peak", problem{angle, walk}, true},
		{"huge-density", problem{flat, walk}, true},
		{"mine", problem{zoo.StdNormal(2), gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0, 1}, Method: chain.Mixture(nil, walk, finding{stayPut})}}}}, true},
		{"divergent", problem{zoo.Funnel(3, 3), hmc.NUTS{StepSize: 1.5, Metric: hmc.Unit}}, false},
		{"saturated", problem{zoo.StdNormal(2), chain.Cycle(hmc.NUTS{MaxDepth: 3, StepSize: 0.2}, mh.Metropolis{})}, false},
		{"unmoved", problem{zoo.StdNormal(2), leavesAlone}, false},
	} {
		t.Run(c.kind, func(t *testing.T) {
			t.Parallel()
			run := func(cfg chain.Config) *chain.Result {
				return mctest.Must(chain.Run(t.Context(), c.problem.target, c.problem.method, cfg))
			}
			var advice string
			for _, momentsOnly := range []bool{false, true} {
				cfg := chain.Config{Chains: 2, FirstChain: 5, Warmup: 100, Draws: 150, Thin: 2, MomentsOnly: momentsOnly, Seed: mctest.Seed(1)}
				cfg.Init = [][]float64{slices.Repeat([]float64{-1.5}, c.problem.target.Dim())}
				want := run(cfg).Findings()
				i := slices.IndexFunc(want, func(f diagnostics.Finding) bool { return f.Kind == c.kind })
				if i < 0 || want[i].Advice == "" || momentsOnly && !strings.HasPrefix(advice, want[i].Advice) {
					t.Fatalf("with MomentsOnly %t, the findings are %v", momentsOnly, want)
				}
				advice = want[i].Advice

				sink := outcomes{}
				cfg.Checkpoint, cfg.Sink, cfg.Draws = t.TempDir(), sink, 40
				run(cfg)
				cfg.Draws = 150
				for _, when := range []string{"resumed", "reopened"} {
					clear(sink)
					if got := run(cfg).Findings(); !reflect.DeepEqual(got, want) {
						t.Errorf("the %s run has\n%v\nwant\n%v", when, got, want)
					}
					if c.inSink && !slices.ContainsFunc(sink[6].Findings, func(f diagnostics.Finding) bool { return reflect.DeepEqual(f, want[i]) }) {
						t.Errorf("the %s run gave its sink %v, want %v", when, sink[6].Findings, want[i])
					}
				}
			}
		})
	}
}

func TestDrawsTellRolesAndChainsAndAgreeWithTheirNotes(t *testing.T) {
	cfg := chain.Config{Chains: 2, FirstChain: 7, Keep: []string{"x", "constant"}, Draws: 10}
	d := mctest.Must(chain.Run(t.Context(), withConstant{zoo.StdNormal(1)}, chain.Cycle(walk, finding{stayPut}), cfg)).Draws()
	if !slices.Equal(d.Roles, []diagnostics.Role{diagnostics.Sampled, diagnostics.Derived}) || !slices.Equal(d.ChainNames, []string{"7", "8"}) {
		t.Errorf("the roles are %v, and the chains %q", d.Roles, d.ChainNames)
	}
	if want := []string{"Chains 7 and 8: It is odd. Mend it."}; !slices.Equal(d.Notes, want) || !slices.Equal(kinds(d.Findings), []string{"mine"}) {
		t.Errorf("the notes are %q, and the findings %v", d.Notes, d.Findings)
	}
	if verdict := mctest.Must(diagnostics.Summarize(d)).Verdict(); strings.Count(verdict, "It is odd.") != 1 {
		t.Error(verdict)
	}
}

func TestResultMarshalsToJSON(t *testing.T) {
	values := []float64{1e-300, math.NaN(), 1e21}
	count := stepFunc(func(s *chain.State, _ *rng.Rand) error {
		s.Set([]float64{s.X()[0] + 1, values[int(s.X()[0])]})
		return nil
	})
	cfg := chain.Config{Chains: 1, FirstChain: 3, Warmup: chain.NoWarmup, Draws: 3, Init: [][]float64{{0, 0}}}
	res := mctest.Must(chain.Run(t.Context(), target.WithNames(target.Space(2), "n", `"v"`), count, cfg))
	const want = `{"names":["n","\"v\""],"chains":[3],"draws":[[[1,1e-300],[2,null],[3,1e+21]]],"mean":[2,null],"sd":[1,null],"findings":[{"kind":"few-draws"`
	for _, text := range [][]byte{mctest.Must(json.Marshal(res)), mctest.Must(json.Marshal(*res))} {
		if !strings.HasPrefix(string(text), want) {
			t.Errorf("got %s\nwant %s…", text, want)
		}
	}
	if text := string(mctest.Must(json.Marshal(chain.Result{}))); !strings.HasPrefix(text, `{"names":[],"chains":[],"draws":[],`) {
		t.Errorf("the result of no run is %s", text)
	}
}
