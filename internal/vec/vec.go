// Package vec holds the library's vector arithmetic.
package vec

import "math"

// AddScaled sets dst = x + a*y.
func AddScaled(dst, x []float64, a float64, y []float64) {
	for i := range dst {
		dst[i] = x[i] + a*y[i]
	}
}

// Mul sets dst = x*y.
func Mul(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// Add sets dst = x+y.
func Add(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] + y[i]
	}
}

// Sub sets dst = x-y.
func Sub(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] - y[i]
	}
}

// Div sets dst = x/y.
func Div(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

// MulAdd adds x*y to dst.
func MulAdd(dst, x, y []float64) {
	for i := range dst {
		dst[i] += x[i] * y[i]
	}
}

// Affine sets dst = a*x + b.
func Affine(dst []float64, a float64, x []float64, b float64) {
	for i := range dst {
		dst[i] = a*x[i] + b
	}
}

// Fill sets every element of dst to v.
func Fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}

// Dot returns the sum of x*y.
func Dot(x, y []float64) float64 {
	s := 0.0
	for i, v := range x {
		s += v * y[i]
	}
	return s
}

// Sum returns the sum of x.
func Sum(x []float64) float64 {
	s := 0.0
	for _, v := range x {
		s += v
	}
	return s
}

// SumSquares returns the sum of x*x.
func SumSquares(x []float64) float64 { return Dot(x, x) }

// KickDrift sets pOut = p + step/2*force and xOut = x + step*scale*pOut.
func KickDrift(xOut, pOut, x, p, force, scale []float64, step float64) {
	for i := range xOut {
		q := p[i] + step/2*force[i]
		pOut[i] = q
		xOut[i] = x[i] + step*scale[i]*q
	}
}

// Kick sets force = scale*grad, adds step/2*force to p and returns the sum of p*p.
func Kick(p, force, grad, scale []float64, step float64) float64 {
	Mul(force, scale, grad)
	return AddScaledNorm(p, step/2, force)
}

// AddScaledNorm adds a*y to p and returns the sum of p*p.
func AddScaledNorm(p []float64, a float64, y []float64) float64 {
	AddScaled(p, p, a, y)
	return Dot(p, p)
}

// SumDots sets sum = a+b and returns its dot products with u and v.
func SumDots(sum, a, b, u, v []float64) (du, dv float64) {
	Add(sum, a, b)
	return Dot(sum, u), Dot(sum, v)
}

// MatVec sets dst = A x, where a holds len(x) columns of len(dst) values.
func MatVec(dst, a, x []float64) { clear(dst); MatVecAdd(dst, a, x) }

// MatVecAdd adds A x to dst.
func MatVecAdd(dst, a, x []float64) {
	n := len(dst)
	for j, v := range x {
		AddScaled(dst, dst, v, a[j*n:][:n])
	}
}

// MatTVec sets dst = Aᵀx, where a holds len(dst) columns of len(x) values.
func MatTVec(dst, a, x []float64) { clear(dst); MatTVecAdd(dst, a, x) }

// MatTVecAdd adds Aᵀx to dst.
func MatTVecAdd(dst, a, x []float64) {
	n := len(x)
	for j := range dst {
		dst[j] += Dot(x, a[j*n:][:n])
	}
}

// Exp sets dst = exp(x).
func Exp(dst, x []float64) {
	for i, v := range x {
		dst[i] = math.Exp(v)
	}
}

// Log sets dst = log(x).
func Log(dst, x []float64) {
	for i, v := range x {
		dst[i] = math.Log(v)
	}
}

// Log1p sets dst = log(1+x).
func Log1p(dst, x []float64) {
	for i, v := range x {
		dst[i] = math.Log1p(v)
	}
}

// Logistic sets dst = 1/(1+exp(-x)).
func Logistic(dst, x []float64) {
	for i, v := range x {
		dst[i] = logistic(v)
	}
}

func logistic(x float64) float64 {
	e := math.Exp(-math.Abs(x))
	if x < 0 {
		return e / (1 + e)
	}
	return 1 / (1 + e)
}

// SumLog returns the sum of log(x).
func SumLog(x []float64) float64 {
	s := 0.0
	for _, v := range x {
		s += math.Log(v)
	}
	return s
}

// BernoulliLogit sets resid = y - logistic(eta) and returns the log likelihood of y in {0, 1}.
func BernoulliLogit(resid, eta, y []float64) float64 {
	s := 0.0
	for i, v := range eta {
		sign := 1 - 2*y[i]
		z := sign * v
		s -= max(z, 0) + math.Log1p(math.Exp(-math.Abs(z)))
		resid[i] = -sign * logistic(z)
	}
	return s
}

// LogAddExp sets dst = log(exp(a)+exp(b)) and weight = exp(a-dst).
func LogAddExp(dst, weight, a, b []float64) {
	for i := range dst {
		d := a[i] - b[i]
		if a[i] == b[i] {
			d = 0
		}
		dst[i], weight[i] = max(a[i], b[i])+math.Log1p(math.Exp(-math.Abs(d))), logistic(d)
	}
}
