package vec

import "unsafe"

func checkLengths(equal bool) {
	if !equal {
		panic("vec: the lengths of the slices do not match")
	}
}

// first returns the address of x's first element, and accepts an empty x.
func first(x []float64) *float64 { return unsafe.SliceData(x) }

// four returns x[i:i+4], which the caller knows to be there. Go unrolls no loop, and
// a check of bounds would cost as much as that gains.
func four(x []float64, i int) *[4]float64 {
	return (*[4]float64)(unsafe.Add(unsafe.Pointer(first(x)), 8*i))
}
