package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Slice returns n elements of a, from offset on. It takes no time or memory in
// a program.
func Slice(a *Node, offset, n int) *Node {
	if n == a.n {
		return a
	}
	if a.value != nil {
		part := Const(a.value[offset : offset+n]...)
		if a.source != nil {
			part.keepSource(slice{offset: offset}, 0, []*Node{a})
		}
		return part
	}
	if inner, ok := a.op.(slice); ok {
		a, offset = a.args[0], offset+inner.offset
	}
	return unfolded(slice{offset: offset}, n, 0, a).within(a.lo, a.hi)
}

type slice struct {
	inert
	offset int
}

// Concat joins its arguments, and keeps the slice. A program computes each in
// its place if it can.
func Concat(parts ...*Node) *Node {
	if len(parts) == 1 {
		return parts[0]
	}
	n, lo, hi := 0, math.Inf(1), math.Inf(-1)
	for _, p := range parts {
		n, lo, hi = n+p.n, min(lo, p.lo), max(hi, p.hi)
	}
	return newNode(concat{}, n, 0, parts...).within(lo, hi)
}

type concat struct{}

func (concat) forward(f *frame) {
	rest := f.out
	for _, part := range f.in {
		rest = rest[copy(rest, part):]
	}
}

func (concat) backward(f *frame) {
	rest := f.adj
	for i, part := range f.in {
		accumulate(f.inAdj[i], rest[:len(part)])
		rest = rest[len(part):]
	}
}

// Gather returns a[index[0]], a[index[1]] and so on, and keeps index.
func Gather(a *Node, index []int) *Node {
	for i, j := range index {
		if j != index[0]+i {
			return newNode(&gather{index}, len(index), 0, a).within(a.lo, a.hi)
		}
	}
	return Slice(a, index[0], len(index))
}

// GatherFunc returns a[index(0)], ..., a[index(n-1)].
func GatherFunc(a *Node, n int, index func(i int) int) *Node {
	list := make([]int, n)
	for i := range list {
		list[i] = index(i)
	}
	return Gather(a, list)
}

// Tile repeats a up to n elements.
func Tile(a *Node, n int) *Node {
	if a.n == n {
		return a
	}
	return GatherFunc(a, n, func(i int) int { return i % a.n })
}

// Stretch repeats each element of a, up to n elements in all. A scalar is left
// to broadcast.
func Stretch(a *Node, n int) *Node {
	if a.n == 1 {
		return a
	}
	return GatherFunc(a, n, func(i int) int { return i / (n / a.n) })
}

type gather struct{ index []int }

func (g *gather) forward(f *frame) {
	a, out := f.in[0], f.out[:len(g.index)]
	if len(a) == 1 {
		vec.Fill(out, a[0])
		return
	}
	index := g.index
	for ; len(index) >= 4 && len(out) >= 4; index, out = index[4:], out[4:] {
		out[0], out[1], out[2], out[3] = a[index[0]], a[index[1]], a[index[2]], a[index[3]]
	}
	for i, j := range index {
		out[i] = a[j]
	}
}

func (g *gather) backward(f *frame) {
	dst, adj := f.inAdj[0], f.adj[:len(g.index)]
	if len(dst) == 1 {
		accumulate(dst, adj)
		return
	}
	// Sorted data repeat an index, and each addition would wait for the last.
	// Four distant streams overlap those waits.
	quarter := len(adj) / 4
	j0, j1, j2, j3 := g.index[:quarter], g.index[quarter:][:quarter], g.index[2*quarter:][:quarter], g.index[3*quarter:][:quarter]
	a0, a1, a2, a3 := adj[:quarter], adj[quarter:][:quarter], adj[2*quarter:][:quarter], adj[3*quarter:][:quarter]
	for i := range quarter {
		dst[j0[i]] += a0[i]
		dst[j1[i]] += a1[i]
		dst[j2[i]] += a2[i]
		dst[j3[i]] += a3[i]
	}
	for i := 4 * quarter; i < len(adj); i++ {
		dst[g.index[i]] += adj[i]
	}
}
