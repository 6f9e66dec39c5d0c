package fingerprint

import (
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"
)

// numbersOf returns an option that is a number, a bool or a slice of numbers.
func numbersOf(v reflect.Value) (numbers []float64, ok bool) {
	switch {
	case v.CanFloat():
		return []float64{v.Float()}, true
	case v.CanInt():
		return []float64{float64(v.Int())}, true
	case v.CanUint():
		return []float64{float64(v.Uint())}, true
	case v.Kind() == reflect.Bool && v.Bool():
		return []float64{1}, true
	case v.Kind() == reflect.Bool:
		return []float64{0}, true
	case v.Kind() != reflect.Slice:
		return nil, false
	}
	for i := range v.Len() {
		element, ok := numbersOf(v.Index(i))
		if !ok {
			return nil, false
		}
		numbers = append(numbers, element...)
	}
	return numbers, true
}

// digest returns three numbers for each row of m: its diagonal element, and weighted
// sums of the positive and of the negative ones before that, in which nothing cancels.
func digest(m mat.Symmetric) (numbers []float64) {
	band := m.SymmetricDim()
	if banded, ok := m.(mat.Banded); ok {
		band, _ = banded.Bandwidth()
	}
	for i := range m.SymmetricDim() {
		var positive, negative float64
		for j := max(0, i-band); j < i; j++ {
			term := m.At(i, j) * (2 + math.Sin(float64(j)))
			positive, negative = positive+max(term, 0), negative+min(term, 0)
		}
		numbers = append(numbers, m.At(i, i), positive, negative)
	}
	return numbers
}
