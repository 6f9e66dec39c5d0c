package vec

// KickDrift is the part of a leapfrog step before the gradient, for a whitened
// momentum: pOut = p + step/2*force, then xOut = x + step*scale*pOut. xOut may be
// x, and pOut may be p.
func KickDrift(xOut, pOut, x, p, force, scale []float64, step float64) {
	n := len(xOut)
	checkLengths(len(pOut) == n && len(x) == n && len(p) == n && len(force) == n && len(scale) == n)
	if active() != plain {
		kickDriftAVX(first(xOut), first(pOut), first(x), first(p), first(force), first(scale), n, step)
		return
	}
	half := step / 2
	for i := range n {
		kicked := p[i] + half*force[i]
		xOut[i], pOut[i] = x[i]+step*scale[i]*kicked, kicked
	}
}

// Kick is the part of a leapfrog step after the gradient: it sets
// force = scale*grad, adds step/2*force to p and returns the sum of p * p.
// force may be grad.
func Kick(p, force, grad, scale []float64, step float64) float64 {
	n := len(p)
	checkLengths(len(force) == n && len(grad) == n && len(scale) == n)
	if active() != plain {
		return kickAVX(first(p), first(force), first(grad), first(scale), n, step)
	}
	half := step / 2
	sum := 0.0
	for i := range n {
		f := scale[i] * grad[i]
		kicked := p[i] + half*f
		force[i], p[i] = f, kicked
		sum += kicked * kicked
	}
	return sum
}

// AddScaledNorm adds a*y to p and returns the sum of p * p.
func AddScaledNorm(p []float64, a float64, y []float64) float64 {
	n := len(p)
	checkLengths(len(y) == n)
	if active() != plain {
		return addScaledNormAVX(first(p), first(y), n, a)
	}
	sum := 0.0
	for i := range n {
		v := p[i] + a*y[i]
		p[i] = v
		sum += v * v
	}
	return sum
}

// SumDots sets sum = a + b and returns its dot products with u and v, which
// decide whether a trajectory has turned. sum may be a or b.
func SumDots(sum, a, b, u, v []float64) (du, dv float64) {
	n := len(sum)
	checkLengths(len(a) == n && len(b) == n && len(u) == n && len(v) == n)
	if active() != plain {
		return sumDotsAVX(first(sum), first(a), first(b), first(u), first(v), n)
	}
	for i := range n {
		s := a[i] + b[i]
		du += s * u[i]
		dv += s * v[i]
		sum[i] = s
	}
	return du, dv
}
