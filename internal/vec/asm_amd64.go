//go:build !purego

package vec

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

const hasAssembly = true

func fastestPath() Path {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return plain
	case !x.HasAVX512F || !x.HasAVX512DQ:
		return avx2
	}
	return avx512
}

//go:noescape
func prefetch(p unsafe.Pointer, bytes int)

// The routines whose names end in AVX serve both paths: they read current to
// choose a width when a vector is long enough for that to matter.

//go:noescape
func addAVX(dst, x, y *float64, n int)

//go:noescape
func subAVX(dst, x, y *float64, n int)

//go:noescape
func mulAVX(dst, x, y *float64, n int)

//go:noescape
func divAVX(dst, x, y *float64, n int)

//go:noescape
func mulAddAVX(dst, x, y *float64, n int)

//go:noescape
func addScaledAVX(dst, x, y *float64, n int, a float64)

//go:noescape
func affineAVX(dst, x *float64, n int, a, b float64)

//go:noescape
func fillAVX(dst *float64, n int, v float64)

//go:noescape
func sumAVX(x *float64, n int) float64

//go:noescape
func dotAVX(x, y *float64, n int) float64

//go:noescape
func kickDriftAVX(xOut, pOut, x, p, force, scale *float64, n int, step float64)

//go:noescape
func kickAVX(p, force, grad, scale *float64, n int, step float64) float64

//go:noescape
func addScaledNormAVX(p, y *float64, n int, a float64) float64

//go:noescape
func sumDotsAVX(sum, a, b, u, v *float64, n int) (du, dv float64)

//go:noescape
func expAVX2(dst, x *float64, n int)

//go:noescape
func expAVX512(dst, x *float64, n int)

//go:noescape
func logAVX2(dst, x *float64, n int)

//go:noescape
func logAVX512(dst, x *float64, n int)

//go:noescape
func log1pAVX2(dst, x *float64, n int)

//go:noescape
func log1pAVX512(dst, x *float64, n int)

//go:noescape
func logisticAVX2(dst, x *float64, n int)

//go:noescape
func logisticAVX512(dst, x *float64, n int)

//go:noescape
func logAddExpAVX2(dst, weight, a, b *float64, n int)

//go:noescape
func logAddExpAVX512(dst, weight, a, b *float64, n int)

//go:noescape
func splitProductAVX2(x *float64, n int) (mantissa, exponent float64)

//go:noescape
func splitProductAVX512(x *float64, n int) (mantissa, exponent float64)

//go:noescape
func bernoulliAVX2(resid, eta, y *float64, n int) (linear, excess float64)

//go:noescape
func bernoulliAVX512(resid, eta, y *float64, n int) (linear, excess float64)

//go:noescape
func matVecAVX(dst, a, x *float64, rows, cols int, add bool)

//go:noescape
func matTVecAVX(dst, a, x *float64, rows, cols, ahead int, add bool)
