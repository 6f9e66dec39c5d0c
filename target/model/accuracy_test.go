package model_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// A result may be off by slack times what the rounding of its arguments, as they
// are written, could explain, and by a share of the size of its terms.
const slack, share = 8, 1e-10

// exactRow returns a row's log likelihood and then its gradient, with their tolerances.
func exactRow(s *sketch, l likelihood, y float64, row int) (want, tolerance []float64) {
	const step = 0x1p-130
	x := s.point()
	argsAt := func(x []wide) (args []wide) {
		for _, f := range l.args {
			args = append(args, f.at(x, row))
		}
		return args
	}
	args := argsAt(x)
	// Returns the log likelihood and its slope by each argument.
	evaluate := func(args []wide) []wide {
		all := []wide{l.logProb(widen(y), args)}
		for k, f := range l.args {
			h, moved := widen(step*f.error[row]*0x1p52), slices.Clone(args)
			all = append(all, widen(0))
			if f.error[row] > 0 {
				moved[k] = args[k].add(h)
				all[k+1] = l.logProb(widen(y), moved).sub(all[0]).div(h)
			}
		}
		return all
	}
	centre := evaluate(args)
	doubt := make([]float64, len(centre))
	for k, f := range l.args {
		for _, side := range []float64{-1, 1} { // one step alone may land level, across the peak
			moved := slices.Clone(args)
			moved[k] = args[k].shift(side * slack * f.error[row])
			for i, v := range evaluate(moved) {
				doubt[i] += v.sub(centre[i]).abs().float() / 2
			}
		}
	}
	want, tolerance = []float64{centre[0].float()}, []float64{doubt[0] + share*(10+centre[0].abs().float())}
	floors := make([]float64, len(args)) // a slope by a pure number is negligible beside 1 and its fellows
	for k, f := range l.args {
		for i, fellow := range l.args {
			if f.unitless && fellow.unitless {
				floors[k] += share + 1e-14*centre[i+1].abs().float()
			}
		}
	}
	for j := range x { // the arguments are linear in each coordinate
		moved, slope, allowed := slices.Clone(x), widen(0), 0.0
		moved[j] = x[j].shift(1)
		for k, arg := range argsAt(moved) {
			by := arg.sub(args[k])
			slope = slope.add(by.mul(centre[k+1]))
			allowed += by.abs().float() * (doubt[k+1] + share*centre[k+1].abs().float() + floors[k])
		}
		want, tolerance = append(want, slope.float()), append(tolerance, allowed)
	}
	return want, tolerance
}

func checkSketch(t *testing.T, s *sketch) {
	l := s.likelihood()
	y := repeatRows(s, l.y)
	if !l.factor {
		s.m.Observe("y", y, l.dist)
	}
	posterior := mctest.Must(s.m.Build())
	pointwise := mctest.Must(fitAt(posterior, s.x).LogLikelihood("y"))[0]
	got := make([]float64, 1+len(s.x))
	got[0] = posterior.LogProbGrad(got[1:], s.x)
	if n := testing.AllocsPerRun(1, func() { posterior.LogProbGrad(got[1:], s.x) }); n > 0 {
		t.Errorf("a gradient allocates %g times", n)
	}
	compare := func(name string, got, want, tolerance float64) {
		if !(math.Abs(got-want) <= tolerance) {
			t.Errorf("%s is %.15g, want %.15g within %.2g", name, got, want, tolerance)
		}
	}
	want, tolerance, repeats := make([]float64, len(got)), make([]float64, len(got)), float64(s.rows/distinctRows)
	for row := range distinctRows {
		exact, allowed := exactRow(s, l, y[row], row)
		compare(fmt.Sprint("row ", row), pointwise[s.rows-distinctRows+row], exact[0], allowed[0])
		vec.AddScaled(want, want, repeats, exact)
		vec.AddScaled(tolerance, tolerance, repeats, allowed)
	}
	compare("the log density", got[0], want[0], tolerance[0])
	for j := range s.x {
		compare(fmt.Sprint("gradient ", j), got[j+1], want[j+1], tolerance[j+1])
	}
}

// Random models, on data with large offsets and in extreme units, are as accurate
// as their formulas allow.
func TestAgainstHighPrecision(t *testing.T) {
	models := 50
	if text := os.Getenv("ERGODIC_MODELS"); text != "" {
		models = mctest.Must(strconv.Atoi(text))
	} else if testing.Short() {
		models = 12
	}
	for i := range models {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			defer vec.Use(vec.Paths()[i%len(vec.Paths())])()
			s := &sketch{Rand: rng.Stream(mctest.Seed(15), uint64(i)), m: model.New()}
			s.rows = distinctRows * pick(s, 1, 10, 10, 300, 300, 300, 17000)
			defer func() {
				if t.Failed() {
					t.Logf("with %d rows: %s", s.rows, strings.Join(s.story, "; "))
				}
			}()
			checkSketch(t, s)
		})
	}
}
