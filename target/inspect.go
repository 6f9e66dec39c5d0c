package target

import (
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/names"
)

// adapted is what this package's own targets add to [LogDensity].
type adapted interface{ base() *adapter }

// Validate reports a target that cannot be sampled: a nil one, one without
// coordinates, one with the wrong number of names or a name twice, or one that
// was made from a bad argument. Every sampler calls it first.
func Validate(t LogDensity) error {
	if errs.IsNil(t) {
		return errs.Invalidf("target: the target is nil; make one with target.Func, target.GradFunc or package target/model")
	}
	if a, ok := t.(adapted); ok && a.base().err != nil {
		return a.base().err
	}
	if t.Dim() < 1 {
		return errs.Invalidf("target: the dimension is %d; it must be at least 1", t.Dim())
	}
	if a, ok := t.(adapted); ok && a.base().names == nil {
		return nil
	}
	named, ok := t.(Named)
	if !ok {
		return nil
	}
	names := named.Names()
	if _, transformed := t.(Transformed); len(names) == 0 || !transformed && len(names) != t.Dim() {
		return errs.Invalidf("target: Names gives %d names for %d coordinates", len(names), t.Dim())
	}
	return checkNames(names)
}

func checkNames(names []string) error {
	seen := make(map[string]bool, len(names))
	for i, name := range names {
		if name == "" {
			return errs.Invalidf("target: name %d is empty", i)
		}
		if seen[name] {
			return errs.Invalidf("target: the name %q is used twice", name)
		}
		seen[name] = true
	}
	return nil
}

// Clone returns a target for one goroutine's own use: a clone if t is a
// [Cloner], and otherwise t.
func Clone(t LogDensity) LogDensity {
	if c, ok := t.(Cloner); ok {
		return c.Clone()
	}
	return t
}

// Names returns t's names if it is [Named], and otherwise x[1], x[2] and so on.
func Names(t LogDensity) []string {
	if n, ok := t.(Named); ok {
		return n.Names()
	}
	return names.Default(t.Dim())
}

// Natural writes the values that t reports for x to dst, one for each of
// [Names]. They are x itself unless t is [Transformed].
func Natural(dst []float64, t LogDensity, x []float64) {
	if tr, ok := t.(Transformed); ok {
		tr.Natural(dst, x)
		return
	}
	copy(dst, x)
}

// Split returns t's prior and likelihood if it is a [Posterior], and otherwise
// an error that matches [ErrNoPrior].
func Split(t LogDensity) (prior, likelihood LogDensity, err error) {
	if p, ok := t.(Posterior); ok {
		return p.Split()
	}
	return nil, nil, errNoSplit
}

// HasDensity reports whether t's LogProb means anything. It does not for a
// target that was built on [Space] or [NormalFromSampler].
func HasDensity(t LogDensity) bool {
	a, ok := t.(adapted)
	return !ok || !a.base().noDensity
}
