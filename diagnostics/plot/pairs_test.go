package plot

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"gonum.org/v1/plot/vg"
)

func TestPairsMarksTheDivergentDraw(t *testing.T) {
	p := parameter{chains: [][]float64{{1, 2}, {3, 4}}}
	d := diagnostics.Draws{Divergent: [][]bool{{false, true}, {true, false}}, Divergences: [][]float64{{70}, {80}}}
	if got := divergences(d, p); !slices.Equal(got, []float64{2, 3}) {
		t.Errorf("the marks are at %v, want the draws 2 and 3", got)
	}
	d.Divergent = nil
	if got := divergences(d, p); !slices.Equal(got, []float64{70, 80}) {
		t.Errorf("without flags the marks are at %v, want 70 and 80", got)
	}
}

func TestPairsGivesOnlyPositiveSkewedParametersALogAxis(t *testing.T) {
	x := normals(1, 10_000)
	for name, c := range map[string]struct {
		of  func(z float64) float64
		log bool
	}{
		"lognormal":   {math.Exp, true},
		"half-normal": {math.Abs, true},
		"vast":        {func(z float64) float64 { return math.Exp(100 * z) }, true},
		"signed":      {func(z float64) float64 { return math.Exp(z) - 0.5 }, false},
		"offset":      {func(z float64) float64 { return 100 + math.Exp(z) }, false},
		"uniform":     {func(z float64) float64 { return math.Erfc(z / math.Sqrt2) }, false},
		"count":       {func(z float64) float64 { return math.Ceil(math.Exp(2 * z)) }, false},
	} {
		var y []float64
		for _, z := range x[0] {
			y = append(y, c.of(z))
		}
		kept := slices.Clone(y)
		got := texts(t, Pairs(diagnostics.Draws{Names: []string{"x", "y"}, Params: [][][]float64{x, {y}}, Divergences: [][]float64{{0, -1}}}))
		if slices.Contains(got, "y (log scale)") != c.log || slices.Contains(got, "x (log scale)") || !slices.Equal(y, kept) {
			t.Errorf("%s: the draws changed, or the labels are wrong: %q", name, got)
		}
	}
}

func TestLogTicksStandAtTheirValues(t *testing.T) {
	for _, a := range []axis{{lo: 0.05, hi: 1.06}, {lo: -2.3, hi: 1.4}, {lo: -7, hi: -4.2}, {lo: 19.5, hi: 23}, {lo: -300, hi: 300}} {
		a.log = true
		for _, length := range []vg.Length{30, 100, 600} {
			ticks := a.ticks(length, func(string) vg.Length { return 25 })
			if len(ticks) < 2 || len(ticks) > max(2, min(mostSteps, int(length/25)+1)) {
				t.Errorf("from 1e%g to 1e%g, in %g points, the ticks are %v", a.lo, a.hi, length, ticks)
			}
			for _, tick := range ticks {
				mctest.Close(t, tick.Label, tick.Value, a.unit(math.Log10(mctest.Must(strconv.ParseFloat(tick.Label, 64)))), 1e-9)
			}
		}
	}
}
