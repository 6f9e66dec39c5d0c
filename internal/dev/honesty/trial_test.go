package honesty

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// A trial is one problem, ready for a driver.
type trial struct {
	written
	r        *rng.Rand
	ordinary bool
	// pilot holds exact draws on the target's scale: what a user would know from an earlier run.
	pilot [][]float64
	// choices tells a reader what the driver picked at random.
	choices []string
}

func (t *trial) choose(format string, args ...any) {
	t.choices = append(t.choices, fmt.Sprintf(format, args...))
}

// attempt runs d on p, and cancels it after so many evaluations. Unlike a limit on
// its time, that gives a seed the same outcome on every machine.
func attempt(ctx context.Context, d driver, p *problem, t *trial, evaluations int) (answer, error) {
	const pilotDraws = 200
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	draws := make([][]float64, pilotDraws)
	for i := range draws {
		draws[i] = p.draw(t.r)
	}
	var err error
	t.written, err = p.write(draws, func() {
		evaluations--
		if evaluations == 0 {
			cancel()
		}
	})
	if err != nil {
		return answer{}, err
	}
	for _, x := range draws {
		if u, err := t.unconstrain(x); err == nil {
			t.pilot = append(t.pilot, u)
		}
	}
	if t.pilot == nil {
		return answer{}, errors.New("every exact draw rounds to a bound")
	}
	return d.run(ctx, t)
}

// locate returns each coordinate's centre, and about so many of its standard deviations.
func locate(draws [][]float64, sds float64) (centre, spread []float64) {
	for i := range draws[0] {
		var column []float64
		for _, x := range draws {
			column = append(column, x[i])
		}
		slices.Sort(column)
		low, high := column[len(column)/20], column[len(column)*19/20]
		centre = append(centre, (low+high)/2)
		spread = append(spread, sds*max((high-low)/3.3, 0x1p-52*math.Abs(low), 1e-300))
	}
	return centre, spread
}

// proposal returns a distribution about the pilot draws, so many times as wide. For
// a hard problem its tails may be too light, or cut off.
func (t *trial) proposal(width float64) target.Distribution {
	shape := "heavy"
	if !t.ordinary {
		shape = pick(t.r, "heavy", "heavy", "normal", "normal", "uniform")
	}
	t.choose("a %s proposal, %.3g times as wide", shape, width)
	centre, spread := locate(t.pilot, width)
	if shape == "normal" {
		return target.Normal(centre, spread...)
	}
	var marginals []target.Univariate
	for i, c := range centre {
		if shape == "uniform" {
			marginals = append(marginals, distuv.Uniform{Min: c - spread[i], Max: c + 3*spread[i]})
		} else {
			marginals = append(marginals, studentTwo{c, spread[i]})
		}
	}
	return target.FromQuantile(marginals...)
}

// reference returns one for tempering, or nil for the default.
func (t *trial) reference() target.Distribution {
	if t.hasReference && !oneIn(t.r, 4) {
		return nil
	}
	return t.proposal(power(t.r, 0.3, 1.3))
}

// studentTwo is Student's t with two degrees of freedom, whose quantile is cheap.
type studentTwo struct{ centre, scale float64 }

func (s studentTwo) LogProb(x float64) float64 {
	z := (x - s.centre) / s.scale
	return -1.5*math.Log(2+z*z) - math.Log(s.scale)
}

func (s studentTwo) Quantile(p float64) float64 {
	return s.centre + s.scale*(2*p-1)/math.Sqrt(2*p*(1-p))
}
