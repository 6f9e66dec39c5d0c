package vec

// MatVec sets dst = A x, where a holds A by columns: len(x) columns of len(dst)
// values. dst must not overlap a or x.
func MatVec(dst, a, x []float64) { matVec(dst, a, x, false) }

// MatVecAdd is like [MatVec], but adds the product to dst.
func MatVecAdd(dst, a, x []float64) { matVec(dst, a, x, true) }

// MatTVec sets dst = Aᵀx, where a holds A by columns: len(dst) columns of len(x)
// values. dst must not overlap a or x.
func MatTVec(dst, a, x []float64) { matTVec(dst, a, x, false) }

// MatTVecAdd is like [MatTVec], but adds the product to dst.
func MatTVecAdd(dst, a, x []float64) { matTVec(dst, a, x, true) }

func matVec(dst, a, x []float64, add bool) {
	rows, cols := len(dst), len(x)
	checkLengths(len(a) == rows*cols)
	if active() != plain && rows >= 2 && cols >= 1 {
		matVecAVX(first(dst), first(a), first(x), rows, cols, add)
		return
	}
	if !add {
		clear(dst)
	}
	// Two columns a pass halve the loads and stores of dst.
	for ; len(x) >= 2; a, x = a[2*rows:], x[2:] {
		left, right, x0, x1 := a[:rows], a[rows:][:rows], x[0], x[1]
		for i := range rows {
			dst[i] += x0*left[i] + x1*right[i]
		}
	}
	if len(x) == 1 {
		AddScaled(dst, dst, x[0], a)
	}
}

func matTVec(dst, a, x []float64, add bool) {
	rows, cols := len(x), len(dst)
	checkLengths(len(a) == rows*cols)
	if active() != plain {
		matTVecAVX(first(dst), first(a), first(x), rows, cols, add)
		return
	}
	if !add {
		clear(dst)
	}
	if cols%2 == 1 {
		dst[0] += Dot(x, a[:rows])
		a, dst = a[rows:], dst[1:]
	}
	// Two columns a pass give two sums that do not wait for each other.
	for ; len(dst) >= 2; a, dst = a[2*rows:], dst[2:] {
		left, right := a[:rows], a[rows:][:rows]
		sum0, sum1 := 0.0, 0.0
		for i, v := range x {
			sum0 += v * left[i]
			sum1 += v * right[i]
		}
		dst[0] += sum0
		dst[1] += sum1
	}
}
