package variate

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// ErrInvalid matches, by [errors.Is], every error of this package.
var ErrInvalid = errs.ErrInvalid

// A Sampler makes independent draws of one real number. One that can fail
// returns NaN, and may have a method Err() error that gives the cause.
type Sampler interface {
	Rand(r *rng.Rand) float64
}

// SamplerFunc makes a [Sampler] of a function, such as (*rng.Rand).NormFloat64.
type SamplerFunc func(r *rng.Rand) float64

// Rand returns f(r).
func (f SamplerFunc) Rand(r *rng.Rand) float64 { return f(r) }

// Fill fills dst with draws from s. At the first NaN it stops with an error
// that names the cause, and leaves the earlier draws in dst.
func Fill(dst []float64, s Sampler, r *rng.Rand) error {
	if err := samplerErr(s); err != nil {
		return err
	}
	if r == nil {
		return errNilRand
	}
	for i := range dst {
		dst[i] = s.Rand(r)
		if math.IsNaN(dst[i]) {
			if err := samplerErr(s); err != nil {
				return err
			}
			return errs.Invalidf("variate: draw %d is NaN; check that the sampler's functions are defined on its whole range", i)
		}
	}
	return nil
}

var errNilRand = errs.Invalidf("variate: the generator is nil; make one with rng.New")

func samplerErr(s Sampler) error {
	if errs.IsNil(s) {
		return errs.Invalidf("variate: the sampler is nil")
	}
	if s, ok := s.(interface{ Err() error }); ok {
		return s.Err()
	}
	return nil
}

// Transform returns the sampler of h(X), where X is drawn from s. This is the
// transformation method; for a function of several draws, use a [SamplerFunc].
func Transform(s Sampler, h func(x float64) float64) Sampler {
	if errs.IsNil(s) {
		s = nil
	}
	return transformed{s, h}
}

type transformed struct {
	base Sampler
	h    func(float64) float64
}

func (t transformed) Rand(r *rng.Rand) float64 {
	if t.base == nil || t.h == nil {
		return math.NaN()
	}
	x := t.base.Rand(r)
	if math.IsNaN(x) {
		return x // h might hide the failure
	}
	return t.h(x)
}

func (t transformed) Err() error {
	if t.h == nil {
		return errs.Invalidf("variate: the function of Transform is nil")
	}
	return samplerErr(t.base)
}

func checkInterval(lower, upper float64) error {
	if !(lower < upper) {
		return errs.Invalidf("variate: the interval is from %g to %g; its lower end must be below its upper end (use math.Inf for no bound)", lower, upper)
	}
	return nil
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func isPositive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

func checkPositive(field string, value float64) error {
	if !isPositive(value) {
		return errs.Invalidf("variate: %s is %g; it must be positive and finite", field, value)
	}
	return nil
}
