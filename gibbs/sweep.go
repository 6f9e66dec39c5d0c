package gibbs

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// point is a value of one coordinate, with the log density there.
type point struct{ value, logProb float64 }

// univariate is the part in which the methods of this package differ.
type univariate interface {
	// next returns the new value of the line's coordinate.
	next(from point, r *rng.Rand) (point, error)
	// fields lists what a checkpoint keeps.
	fields(c *codec.Codec)
}

// sweep is the kernel that updates every coordinate of its target in turn. While
// it does, it stands for the line through the position along that coordinate.
type sweep struct {
	name  string // of the method
	rule  univariate
	state *chain.State
	x     []float64
	coord int
}

func newSweep(name string, t target.LogDensity, rule univariate) (sweep, error) {
	if err := target.Validate(t); err != nil {
		return sweep{}, err
	}
	if !target.HasDensity(t) {
		return sweep{}, errs.Newf(target.ErrNoDensity, "gibbs: %s needs a density, and the target has none; use target.Func, or give gibbs.Sampler blocks with their own Draw or LogProb", name)
	}
	return sweep{name: name, rule: rule, x: make([]float64, t.Dim())}, nil
}

func (k *sweep) Step(s *chain.State, r *rng.Rand) error {
	k.state = s
	copy(k.x, s.X())
	logProb := s.LogProb()
	for k.coord = range k.x {
		to, err := k.rule.next(point{k.x[k.coord], logProb}, r)
		if err != nil {
			return err
		}
		k.x[k.coord], logProb = to.value, to.logProb
	}
	s.Move(k.x, logProb, nil)
	return nil
}

// logProbAt returns the log density on the line, which is finite or -Inf.
func (k *sweep) logProbAt(value float64) float64 {
	k.x[k.coord] = value
	return k.state.Eval(k.x)
}

func (k *sweep) MarshalBinary() ([]byte, error) {
	return codec.Marshal("gibbs."+k.name, 1, k.rule.fields)
}

func (k *sweep) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "gibbs."+k.name, 1, k.rule.fields)
}
