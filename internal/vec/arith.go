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
	sum := 0.0
	for i := range n {
		sum += x[i]
	}
	return sum
}

// Dot returns the sum of x * y.
func Dot(x, y []float64) float64 {
	n := len(x)
	checkLengths(len(y) == n)
	if active() != plain {
		return dotAVX(first(x), first(y), n)
	}
	sum := 0.0
	for i := range n {
		sum += x[i] * y[i]
	}
	return sum
}

// SumSquares returns the sum of x * x.
func SumSquares(x []float64) float64 { return Dot(x, x) }
