package graph

import "slices"

// simplify drops additions of 0 and multiplications by 1, and roots that a
// square or a logarithm undoes.
func simplify(a *Node) *Node {
	switch a.op {
	case add{}:
		return withoutIdentity(a, 0)
	case mul{}:
		return withoutIdentity(a, 1)
	case logKernel:
		if root := a.args[0]; root.op == sqrtKernel {
			return Scale(0.5, logKernel.of(root.args[0]))
		}
	case square{}:
		if q := a.args[0]; q.op == divKernel {
			if root := q.args[1]; root.op == sqrtKernel && root.args[0].lo >= 0 {
				return Div(Square(q.args[0]), root.args[0])
			}
		}
	}
	return a
}

func withoutIdentity(a *Node, identity float64) *Node {
	for i, arg := range a.args {
		if other := a.args[1-i]; arg.Is(identity) && other.n == a.n {
			return other
		}
	}
	return a
}

// withScalar takes apart a vector that T combines with a scalar, if nothing else uses it.
func withScalar[T operator](a *Node) (vector, scalar *Node, ok bool) {
	if !is[T](a) || a.n == 1 || a.args[1].n > 1 || a.uses != 1 {
		return nil, nil, false
	}
	return a.args[0], a.args[1], true
}

// gatherScalars combines scalars with each other before they meet a vector.
func gatherScalars(a *Node) *Node {
	if a.n == 1 || len(a.args) == 0 {
		return a
	}
	var gathered *Node
	last := a.args[len(a.args)-1]
	if v, s, ok := withScalar[add](a.args[0]); ok && is[add](a) && last.n == 1 && v.rounded {
		gathered = Add(v, Add(s, last))
	} else if v, s, ok := withScalar[mul](a.args[0]); ok && is[mul](a) && last.n == 1 {
		gathered = Mul(v, Mul(s, last))
	} else if ok && is[square](a) {
		gathered = Mul(Square(v), Square(s))
	} else {
		return a
	}
	gathered.uses = a.uses
	return gathered
}

// fuse merges additions, multiplications by scalars and squares into fewer passes.
func fuse(a *Node) *Node {
	if is[mul](a) && a.args[1].n == 1 {
		if v, t, ok := withScalar[add](a.args[0]); ok {
			return unfolded(addMul{}, a.n, a.n, v, t, a.args[1])
		}
	}
	if !is[add](a) {
		return a
	}
	if q, s, ok := withScalar[mul](a.args[0]); ok && a.args[1].n == 1 && is[square](q) && q.uses == 1 {
		v, t, shifted := withScalar[add](q.args[0])
		if !shifted {
			v, t = q.args[0], Const(0)
		}
		return unfolded(parabola{}, a.n, 2*a.n, v, t, s, a.args[1])
	}
	for i, p := range slices.Backward(a.args) {
		if is[mul](p) && p.uses == 1 && p.n == a.n && p.args[1].n == 1 {
			return unfolded(mulAdd{}, a.n, 0, p.args[0], p.args[1], a.args[1-i])
		}
	}
	return a
}
