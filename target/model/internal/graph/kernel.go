package graph

// A kernel is an elementwise function of one or two arguments. Its forward pass
// keeps the partial derivatives, so all kernels share one backward pass.
type kernel struct {
	// at returns the value and its derivatives by a and b.
	at func(a, b float64) (v, da, db float64)
	// each, if set, is a faster at for arguments of equal length.
	each func(out, da, db, a, b []float64)
	// sum, if set, is a faster each for when only the sum of out is needed.
	sum func(da, db, a, b []float64) float64
	// masks is set if an argument may be infinite or NaN without harm.
	masks bool
	// foreign is set if the function is not the library's.
	foreign bool
}

// Map returns f at each element of a.
func Map(f func(x float64) (value, derivative float64), a *Node) *Node {
	return (&kernel{foreign: true, at: func(x, _ float64) (v, dx, _ float64) {
		v, dx = f(x)
		return v, dx, 0
	}}).of(a)
}

func (k *kernel) of(args ...*Node) *Node {
	n := max(args[0].n, args[len(args)-1].n)
	return newNode(k, n, n*len(args), args...)
}

func (k *kernel) forward(f *frame) { k.fill(f.out, f.work, f.in) }

func (k *kernel) fill(out, partials []float64, in [][]float64) {
	n := len(out)
	a, b, da, db := in[0], in[len(in)-1], partials[:n], partials[n:]
	switch {
	case k.each != nil && len(a) == len(b):
		k.each(out, da, db, a, b)
	case len(in) == 1:
		for i, x := range a {
			out[i], da[i], _ = k.at(x, 0)
		}
	default:
		for i := range out {
			out[i], da[i], db[i] = k.at(At(a, i), At(b, i))
		}
	}
}

func (*kernel) backward(f *frame) {
	for i, dst := range f.inAdj {
		accumulateProduct(dst, f.adj, row(f.work, i, len(f.adj)))
	}
}

// summed is the sum of a kernel's n values.
type summed struct {
	kernel *kernel
	n      int
}

func newSummed(a *Node) *Node {
	return newNode(summed{a.op.(*kernel), a.n}, 1, a.n+a.work, a.args...)
}

func (s summed) forward(f *frame) {
	a, b := f.in[0], f.in[len(f.in)-1]
	partials, values := f.work[:len(f.in)*s.n], f.work[len(f.in)*s.n:]
	if s.kernel.sum != nil && len(a) == len(b) {
		f.out[0] = s.kernel.sum(partials[:s.n], partials[s.n:], a, b)
		return
	}
	s.kernel.fill(values, partials, f.in)
	f.out[0] = pairwiseSum(values)
}

func (s summed) backward(f *frame) {
	for i, dst := range f.inAdj {
		accumulateProduct(dst, row(f.work, i, s.n), f.adj)
	}
}

// A wideKernel is a kernel of three or four arguments.
type wideKernel struct {
	at func(x [4]float64) (v float64, partials [4]float64)
}

func (k *wideKernel) of(args ...*Node) *Node {
	n := 1
	for _, a := range args {
		n = max(n, a.n)
	}
	return newNode(k, n, n*len(args), args...)
}

func (k *wideKernel) forward(f *frame) {
	for i := range f.out {
		var x, partials [4]float64
		for j, in := range f.in {
			x[j] = At(in, i)
		}
		f.out[i], partials = k.at(x)
		for j := range f.in {
			f.work[j*len(f.out)+i] = partials[j]
		}
	}
}

func (*wideKernel) backward(f *frame) { new(kernel).backward(f) }
