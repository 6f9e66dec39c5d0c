package main

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target"
)

func TestTheDriverIsAnsweredAndCharged(t *testing.T) {
	doubles := func(values ...float64) []byte { return mctest.Must(binary.Append(nil, binary.LittleEndian, values)) }
	e := &ensemble{
		LogDensity: target.Func(1, func(x []float64) float64 { return math.Sqrt(x[0]) }),
		start:      func(walkers int) ([]float64, error) { return slices.Repeat([]float64{7}, walkers), nil },
	}
	var answers bytes.Buffer
	err := e.serve(bytes.NewReader(doubles(askStart, 1, 2, askLogProb, 2, 9, -1, tellDraws, 4, 1, 2, 3, 4, tellResult, 3, 10, 15, 1)), &answers)
	if err != nil || !bytes.Equal(answers.Bytes(), doubles(7, 7, 3, math.Inf(-1), 1, 2, 3, 4)) {
		t.Errorf("the answers are %v, with the error %v", answers.Bytes(), err)
	}
	if want := (draws{"x[1]": {{1, 3}, {2, 4}}}); !reflect.DeepEqual(e.draws, want) {
		t.Errorf("the walkers are %v, want %v", e.draws, want)
	}
	for spreading, want := range map[float64]int64{15: 2*20 + 10_000, 50: 2*50 + 10_000} {
		e.spreading = spreading
		if e.calls() != want {
			t.Errorf("a ball that spreads in %g steps costs %d calls, want %d", spreading, e.calls(), want)
		}
	}
}

// On a normal, differential evolution is a walk with the best proposal, whose
// efficiency is about 0.3/d (Gelman, Roberts and Gilks, 1996).
func TestEmceeMatchesTheMomentsAndTheTheory(t *testing.T) {
	mctest.Folder(t, "EMCEE")
	p := named("normal5")
	r := mctest.Must(score(p, mctest.Must(emceeEvolution.sample(t.Context(), p, mctest.Must(p.load("")), 1))))
	if rate := perCall(r); r.Failure != "" || r.Caveat != "" || rate < 42 || rate > 65 {
		t.Errorf("%.1f effective draws for 1000 calls, want about 55: %v", rate, r)
	}
}

func TestSmallPosteriorsHideTheirGradientsAndCountTheirCalls(t *testing.T) {
	dir := mctest.Folder(t, "POSTERIORDB")
	for _, p := range smallPosteriors() {
		calls := 0
		density := mctest.Must(mctest.Must(p.load(dir)).density(func() { calls++ }))
		target.Clone(density).LogProb(make([]float64, density.Dim()))
		if _, shown := density.(target.Differentiable); shown || calls != 1 || density.Dim() > 13 {
			t.Errorf("%s has %d dimensions, counts %d calls for one, and shows its gradient: %v", p.name, density.Dim(), calls, shown)
		}
	}
}
