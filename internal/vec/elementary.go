package vec

import (
	"math"
	"runtime"
)

// Exp sets dst = exp(x), within 2 ulp.
func Exp(dst, x []float64) {
	n := len(dst)
	checkLengths(len(x) == n)
	switch active() {
	case avx512:
		expAVX512(first(dst), first(x), n)
	case avx2:
		expAVX2(first(dst), first(x), n)
	default:
		expPlain(dst, x)
	}
}

// Log sets dst = log(x), within 2 ulp.
func Log(dst, x []float64) {
	n := len(dst)
	checkLengths(len(x) == n)
	switch active() {
	case avx512:
		logAVX512(first(dst), first(x), n)
	case avx2:
		logAVX2(first(dst), first(x), n)
	default:
		logPlain(dst, x)
	}
}

// Log1p sets dst = log(1 + x), within 2 ulp.
func Log1p(dst, x []float64) {
	n := len(dst)
	checkLengths(len(x) == n)
	switch active() {
	case avx512:
		log1pAVX512(first(dst), first(x), n)
	case avx2:
		log1pAVX2(first(dst), first(x), n)
	default:
		log1pPlain(dst, x)
	}
}

// Logistic sets dst = 1 / (1 + exp(-x)), within 3 ulp.
func Logistic(dst, x []float64) {
	n := len(dst)
	checkLengths(len(x) == n)
	switch active() {
	case avx512:
		logisticAVX512(first(dst), first(x), n)
	case avx2:
		logisticAVX2(first(dst), first(x), n)
	default:
		logisticPlain(dst, x)
	}
}

const minNormal = 0x1p-1022

// exp is math.Exp, whose amd64 version overflows from 709.44 instead of 709.78,
// and whose arm64 version underflows from -744.44 instead of -745.13.
func exp(x float64) float64 {
	if runtime.GOARCH == "arm64" && x > -1075*math.Ln2 && x < -1073.5*math.Ln2 {
		return math.SmallestNonzeroFloat64 // the nearest number to all of (2^-1075, 2^-1073.5)
	}
	if x > 709 && x < 710 {
		const nearLn2 = 0x1.62e42fefp-1 // short enough to subtract exactly
		half := math.Exp(x - nearLn2)
		return 2 * (half - half*(math.Ln2-nearLn2))
	}
	return math.Exp(x)
}

// log is math.Log, whose amd64 version misreads subnormal numbers.
func log(x float64) float64 {
	if x < minNormal {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}
