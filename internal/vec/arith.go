package vec

import "slices"

// Add sets dst = x + y.
func Add(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		addAVX(first(dst), first(x), first(y), n)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4, y4 := four(dst, i), four(x, i), four(y, i)
		d4[0] = x4[0] + y4[0]
		d4[1] = x4[1] + y4[1]
		d4[2] = x4[2] + y4[2]
		d4[3] = x4[3] + y4[3]
	}
	for ; i < n; i++ {
		dst[i] = x[i] + y[i]
	}
}

// Sub sets dst = x - y.
func Sub(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		subAVX(first(dst), first(x), first(y), n)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4, y4 := four(dst, i), four(x, i), four(y, i)
		d4[0] = x4[0] - y4[0]
		d4[1] = x4[1] - y4[1]
		d4[2] = x4[2] - y4[2]
		d4[3] = x4[3] - y4[3]
	}
	for ; i < n; i++ {
		dst[i] = x[i] - y[i]
	}
}

// Mul sets dst = x * y.
func Mul(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		mulAVX(first(dst), first(x), first(y), n)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4, y4 := four(dst, i), four(x, i), four(y, i)
		d4[0] = x4[0] * y4[0]
		d4[1] = x4[1] * y4[1]
		d4[2] = x4[2] * y4[2]
		d4[3] = x4[3] * y4[3]
	}
	for ; i < n; i++ {
		dst[i] = x[i] * y[i]
	}
}

// Div sets dst = x / y.
func Div(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		divAVX(first(dst), first(x), first(y), n)
		return
	}
	for i := range n {
		dst[i] = x[i] / y[i]
	}
}

// Reciprocal sets dst = 1 / x.
func Reciprocal(dst, x []float64) {
	checkLengths(len(x) == len(dst))
	if active() != plain {
		for len(dst) > 0 {
			n := min(len(dst), len(ones))
			divAVX(first(dst), &ones[0], first(x), n)
			dst, x = dst[n:], x[n:]
		}
		return
	}
	for i, v := range x {
		dst[i] = 1 / v
	}
}

var ones = slices.Repeat([]float64{1}, 512)

// MulAdd adds x * y to dst.
func MulAdd(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		mulAddAVX(first(dst), first(x), first(y), n)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4, y4 := four(dst, i), four(x, i), four(y, i)
		d4[0] += x4[0] * y4[0]
		d4[1] += x4[1] * y4[1]
		d4[2] += x4[2] * y4[2]
		d4[3] += x4[3] * y4[3]
	}
	for ; i < n; i++ {
		dst[i] += x[i] * y[i]
	}
}

// AddScaled sets dst = x + a*y.
func AddScaled(dst, x []float64, a float64, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		addScaledAVX(first(dst), first(x), first(y), n, a)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4, y4 := four(dst, i), four(x, i), four(y, i)
		d4[0] = x4[0] + a*y4[0]
		d4[1] = x4[1] + a*y4[1]
		d4[2] = x4[2] + a*y4[2]
		d4[3] = x4[3] + a*y4[3]
	}
	for ; i < n; i++ {
		dst[i] = x[i] + a*y[i]
	}
}

// Affine sets dst = a*x + b.
func Affine(dst []float64, a float64, x []float64, b float64) {
	n := len(dst)
	checkLengths(len(x) == n)
	if active() != plain {
		affineAVX(first(dst), first(x), n, a, b)
		return
	}
	i := 0
	for ; i < n-3; i += 4 {
		d4, x4 := four(dst, i), four(x, i)
		d4[0] = a*x4[0] + b
		d4[1] = a*x4[1] + b
		d4[2] = a*x4[2] + b
		d4[3] = a*x4[3] + b
	}
	for ; i < n; i++ {
		dst[i] = a*x[i] + b
	}
}

// Fill sets every element of dst to v.
func Fill(dst []float64, v float64) {
	n := len(dst)
	if active() != plain {
		fillAVX(first(dst), n, v)
		return
	}
	for i := range n {
		dst[i] = v
	}
}

// Sum returns the sum of x.
func Sum(x []float64) float64 {
	n := len(x)
	if active() != plain {
		return sumAVX(first(x), n)
	}
	var s0, s1, s2, s3 float64 // four sums do not wait for each other
	i := 0
	for ; i < n-3; i += 4 {
		x4 := four(x, i)
		s0, s1, s2, s3 = s0+x4[0], s1+x4[1], s2+x4[2], s3+x4[3]
	}
	for _, v := range x[i:] {
		s0 += v
	}
	return (s0 + s1) + (s2 + s3)
}

// Dot returns the sum of x * y.
func Dot(x, y []float64) float64 {
	n := len(x)
	checkLengths(len(y) == n)
	if active() != plain {
		return dotAVX(first(x), first(y), n)
	}
	var s0, s1, s2, s3 float64
	i := 0
	for ; i < n-3; i += 4 {
		x4, y4 := four(x, i), four(y, i)
		s0, s1, s2, s3 = s0+x4[0]*y4[0], s1+x4[1]*y4[1], s2+x4[2]*y4[2], s3+x4[3]*y4[3]
	}
	for ; i < n; i++ {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// SumSquares returns the sum of x * x.
func SumSquares(x []float64) float64 { return Dot(x, x) }
