package vec

import "unsafe"

// Prefetch asks the CPU to bring x into its second cache, and does not wait. Plain Go cannot, and does nothing.
func Prefetch[T int | float64](x []T) {
	if active() != plain && len(x) > 0 {
		prefetch(unsafe.Pointer(&x[0]), len(x)*int(unsafe.Sizeof(x[0])))
	}
}
