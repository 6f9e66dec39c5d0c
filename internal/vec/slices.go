package vec

import "unsafe"

func checkLengths(equal bool) {
	if !equal {
		panic("vec: the lengths of the slices do not match")
	}
}

// first returns the address of x's first element, and accepts an empty x.
func first(x []float64) *float64 { return unsafe.SliceData(x) }
