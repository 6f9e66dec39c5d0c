package graph

// A ramp is rate*t + offset.
type ramp struct{ rate, offset *Node }

// mostRamps bounds the pieces of a function of time that are followed.
const mostRamps = 16

// switchTimes returns the times at which a slope may jump or bend: those at which a
// comparison of piecewise linear functions of time may change its outcome. A time too
// many costs a solver one step. The list has the nodes that vary, arguments first.
func switchTimes(time *Node, list []*Node, varies map[*Node]bool) (times []*Node) {
	still := Const(0)
	pieces := map[*Node][]ramp{time: {{Const(1), still}}} // at any time, a node is one of its ramps
	piecesOf := func(a *Node) []ramp {
		if varies[a] {
			return pieces[a]
		}
		return []ramp{{still, a}}
	}
	for _, a := range list {
		first, second := a.args[0], a.args[len(a.args)-1]
		xs, ys := piecesOf(first), piecesOf(second)
		if a.op == absKernel {
			ys = mapRamps(xs, func(x *Node) *Node { return Scale(-1, x) })
		}
		if xs == nil || ys == nil {
			continue
		}
		if a.op == lessKernel || a.op == maxKernel || a.op == absKernel {
			times = append(times, crossings(xs, ys)...)
		}
		if made := combineRamps(a, xs, ys, varies); len(made) <= mostRamps {
			pieces[a] = made
		}
	}
	return times
}

// combineRamps returns the pieces of a from those of its arguments, or nil if it is not linear in them.
func combineRamps(a *Node, xs, ys []ramp, varies map[*Node]bool) (made []ramp) {
	first, second := a.args[0], a.args[len(a.args)-1]
	switch {
	case is[add](a):
		for _, x := range xs {
			for _, y := range ys {
				made = append(made, ramp{Add(x.rate, y.rate), Add(x.offset, y.offset)})
			}
		}
	case is[mul](a) && !varies[first]:
		made = mapRamps(ys, func(y *Node) *Node { return Mul(y, first) })
	case is[mul](a) && !varies[second]:
		made = mapRamps(xs, func(x *Node) *Node { return Mul(x, second) })
	case a.op == divKernel && !varies[second]:
		made = mapRamps(xs, func(x *Node) *Node { return Div(x, second) })
	case a.op == maxKernel, a.op == absKernel:
		made = append(append(made, xs...), ys...)
	case is[slice](a), is[*gather](a):
		made = mapRamps(xs, func(x *Node) *Node { return Gather(Tile(x, first.n), indexOf(a)) })
	}
	return made
}

func mapRamps(ramps []ramp, f func(*Node) *Node) []ramp {
	mapped := make([]ramp, len(ramps))
	for i, r := range ramps {
		mapped[i] = ramp{f(r.rate), f(r.offset)}
	}
	return mapped
}

// crossings returns the time at which each of xs meets each of ys.
func crossings(xs, ys []ramp) (times []*Node) {
	for _, x := range xs {
		for _, y := range ys {
			if gain := Sub(x.rate, y.rate); !gain.Is(0) {
				times = append(times, Div(Sub(y.offset, x.offset), gain))
			}
		}
	}
	return times
}
