//go:build !amd64 || purego

package vec

const hasAssembly = false

func fastestPath() Path { return plain }

// Without assembly these are never called; they let the callers compile.
var (
	addAVX             func(dst, x, y *float64, n int)
	subAVX             func(dst, x, y *float64, n int)
	mulAVX             func(dst, x, y *float64, n int)
	divAVX             func(dst, x, y *float64, n int)
	mulAddAVX          func(dst, x, y *float64, n int)
	addScaledAVX       func(dst, x, y *float64, n int, a float64)
	affineAVX          func(dst, x *float64, n int, a, b float64)
	fillAVX            func(dst *float64, n int, v float64)
	sumAVX             func(x *float64, n int) float64
	dotAVX             func(x, y *float64, n int) float64
	kickDriftAVX       func(xOut, pOut, x, p, force, scale *float64, n int, step float64)
	kickAVX            func(p, force, grad, scale *float64, n int, step float64) float64
	addScaledNormAVX   func(p, y *float64, n int, a float64) float64
	sumDotsAVX         func(sum, a, b, u, v *float64, n int) (du, dv float64)
	expAVX2            func(dst, x *float64, n int)
	expAVX512          func(dst, x *float64, n int)
	logAVX2            func(dst, x *float64, n int)
	logAVX512          func(dst, x *float64, n int)
	log1pAVX2          func(dst, x *float64, n int)
	log1pAVX512        func(dst, x *float64, n int)
	logisticAVX2       func(dst, x *float64, n int)
	logisticAVX512     func(dst, x *float64, n int)
	logAddExpAVX2      func(dst, weight, a, b *float64, n int)
	logAddExpAVX512    func(dst, weight, a, b *float64, n int)
	splitProductAVX2   func(x *float64, n int) (mantissa, exponent float64)
	splitProductAVX512 func(x *float64, n int) (mantissa, exponent float64)
	bernoulliAVX2      func(resid, eta, y *float64, n int) (linear, excess float64)
	bernoulliAVX512    func(resid, eta, y *float64, n int) (linear, excess float64)
	matVecAVX          func(dst, a, x *float64, rows, cols int, add bool)
	matTVecAVX         func(dst, a, x *float64, rows, cols int, add bool)
)
