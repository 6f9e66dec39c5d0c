package vec

// MatVec sets dst = A x, where a holds A by columns: len(x) columns of len(dst)
// values. dst must not overlap a or x.
func MatVec(dst, a, x []float64) { matVec(dst, a, x, false) }

// MatVecAdd is like [MatVec], but adds the product to dst.
func MatVecAdd(dst, a, x []float64) { matVec(dst, a, x, true) }

// MatTVec sets dst = Aᵀx, where a holds A by columns: len(dst) columns of len(x)
// values. dst must not overlap a or x.
func MatTVec(dst, a, x []float64) { matTVec(dst, a, x, 0, false) }

// MatTVecAdd is like [MatTVec], but adds the product to dst.
func MatTVecAdd(dst, a, x []float64) { matTVec(dst, a, x, 0, true) }

// MatTVecAddAhead is [MatTVecAdd] that meanwhile prefetches as much again of the memory
// that follows a, where the next panel of a long matrix lies.
func MatTVecAddAhead(dst, a, x []float64) { matTVec(dst, a, x, len(a), true) }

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
	// Several columns a pass save loads and stores of dst.
	for ; len(x) >= 4; a, x = a[4*rows:], x[4:] {
		addFourColumns(dst, a, (*[4]float64)(x))
	}
	switch len(x) {
	case 1:
		AddScaled(dst, dst, x[0], a)
	case 2:
		left, right, x0, x1 := a[:rows], a[rows:][:rows], x[0], x[1]
		for i := range rows {
			dst[i] += x0*left[i] + x1*right[i]
		}
	case 3:
		a0, a1, a2, x0, x1, x2 := a[:rows], a[rows:][:rows], a[2*rows:][:rows], x[0], x[1], x[2]
		for i := range rows {
			dst[i] += x0*a0[i] + x1*a1[i] + x2*a2[i]
		}
	}
}

func addFourColumns(dst, a []float64, x *[4]float64) {
	rows := len(dst)
	a0, a1, a2, a3 := a[:rows], a[rows:][:rows], a[2*rows:][:rows], a[3*rows:][:rows]
	x0, x1, x2, x3 := x[0], x[1], x[2], x[3]
	for i := range dst {
		dst[i] += (x0*a0[i] + x1*a1[i]) + (x2*a2[i] + x3*a3[i])
	}
}

func matTVec(dst, a, x []float64, ahead int, add bool) {
	rows, cols := len(x), len(dst)
	checkLengths(len(a) == rows*cols)
	if active() != plain {
		matTVecAVX(first(dst), first(a), first(x), rows, cols, ahead, add)
		return
	}
	if !add {
		clear(dst)
	}
	// Several columns a pass give sums that do not wait for each other.
	for ; len(dst) >= 4; a, dst = a[4*rows:], dst[4:] {
		addFourDots((*[4]float64)(dst), a, x)
	}
	for j := range dst {
		dst[j] += Dot(x, a[j*rows:][:rows])
	}
}

func addFourDots(dst *[4]float64, a, x []float64) {
	rows := len(x)
	a0, a1, a2, a3 := a[:rows], a[rows:][:rows], a[2*rows:][:rows], a[3*rows:][:rows]
	var s0, s1, s2, s3 float64
	for i, v := range x {
		s0, s1, s2, s3 = s0+v*a0[i], s1+v*a1[i], s2+v*a2[i], s3+v*a3[i]
	}
	dst[0], dst[1], dst[2], dst[3] = dst[0]+s0, dst[1]+s1, dst[2]+s2, dst[3]+s3
}
