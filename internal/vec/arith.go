package vec

// Add sets dst = x + y.
func Add(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		addAVX(first(dst), first(x), first(y), n)
		return
	}
	for i := range n {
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
	for i := range n {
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
	for i := range n {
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

// MulAdd adds x * y to dst.
func MulAdd(dst, x, y []float64) {
	n := len(dst)
	checkLengths(len(x) == n && len(y) == n)
	if active() != plain {
		mulAddAVX(first(dst), first(x), first(y), n)
		return
	}
	for i := range n {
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
	for i := range n {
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
	for i := range n {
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
	for ; len(x) >= 4; x = x[4:] {
		s0, s1, s2, s3 = s0+x[0], s1+x[1], s2+x[2], s3+x[3]
	}
	for _, v := range x {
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
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// SumSquares returns the sum of x * x.
func SumSquares(x []float64) float64 { return Dot(x, x) }
