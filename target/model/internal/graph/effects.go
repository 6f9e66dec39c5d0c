package graph

import "slices"

// Uses maps each node of a graph to the nodes that take it as an argument. A root
// has a nil user too.
type Uses map[*Node][]*Node

// UsesIn returns the uses of all that the roots depend on.
func UsesIn(roots ...*Node) Uses {
	uses := Uses{}
	var stack []*Node
	add := func(a, user *Node) {
		if a.value != nil {
			return
		}
		if uses[a] == nil {
			stack = append(stack, a)
		}
		uses[a] = append(uses[a], user)
	}
	for _, root := range roots {
		add(root, nil)
	}
	for len(stack) > 0 {
		user := pop(&stack)
		for _, arg := range user.args {
			add(arg, user)
		}
	}
	return uses
}

// NonCentred finds out whether the graph uses z only as location + scale*z, where
// the scale is positive and not constant. If so it returns the two, and otherwise
// nil. Where z's elements are mixed before they are used, the scale is the length
// of what each contributes, and the location is 0.
func (u Uses) NonCentred(z *Node) (location, scale *Node) {
	product, factors := u.follow(z, isPositiveFactor)
	scale = fold(factors, Mul, 1)
	if scale.value != nil {
		return Const(0), u.scaleAfterMixing(product)
	}
	if z.n == 1 { // in a recursion, the locations of all steps would be quadratic in size
		return Const(0), scale
	}
	_, terms := u.follow(product, func(user, _ *Node) bool { return is[add](user) })
	return fold(terms, func(a, b *Node) *Node { return Add(a, b) }, 0), scale
}

func isPositiveFactor(user, other *Node) bool { return is[mul](user) && other.lo >= 0 }

// follow goes from a to its only user for as long as that is an elementwise
// operation that passes the test. It returns the last, and their other arguments.
func (u Uses) follow(a *Node, passes func(user, other *Node) bool) (last *Node, others []*Node) {
	for {
		user, other := u.soleUser(a)
		if user == nil || user.n != a.n || !passes(user, other) {
			return a, others
		}
		a, others = user, append(others, other)
	}
}

// soleUser returns the only user of a, if that has one other argument.
func (u Uses) soleUser(a *Node) (user, other *Node) {
	if users := u[a]; len(users) == 1 && users[0] != nil && len(users[0].args) == 2 {
		return users[0], users[0].args[1-slices.Index(users[0].args, a)]
	}
	return nil, nil
}

func fold(nodes []*Node, op func(a, b *Node) *Node, identity float64) *Node {
	if len(nodes) == 0 {
		return Const(identity)
	}
	result := nodes[0]
	for _, a := range nodes[1:] {
		result = op(result, a)
	}
	return result
}

// scaleAfterMixing returns nil if there is no such scale.
func (u Uses) scaleAfterMixing(z *Node) *Node {
	user, factor := u.soleUser(z)
	if user == nil || !is[matMul](user) || factor.value != nil {
		return u.commonScale(z)
	}
	op := user.op.(matMul)
	rows := user.n / op.cols
	if rows == 1 || op.cols == 1 { // with one vector, the scales would cost as much as the density
		return nil
	}
	_, factors := u.follow(user, isPositiveFactor)
	weights := Tile(Square(fold(factors, Mul, 1)), user.n)
	if user.args[0] == z {
		return Sqrt(MatMul(weights, Transpose(Square(factor), op.inner), rows))
	}
	return Sqrt(MatMul(Transpose(Square(factor), rows), weights, op.inner))
}

// commonScale returns the positive scalar by which every use of z is multiplied,
// after any fixed linear maps, or nil if there is none.
func (u Uses) commonScale(z *Node) (scale *Node) {
	seen := map[*Node]bool{}
	for stack := []*Node{z}; len(stack) > 0; {
		a := pop(&stack)
		for _, user := range u[a] {
			if user == nil {
				return nil
			}
			other := user.args[len(user.args)-1-slices.Index(user.args, a)]
			switch {
			case seen[user]:
			case is[slice](user), is[*gather](user), is[*design](user), is[cumSum](user),
				(is[mul](user) || is[matMul](user)) && other.value != nil:
				seen[user], stack = true, append(stack, user)
			case isPositiveFactor(user, other) && other.n == 1 && (scale == nil || scale == other):
				scale = other
			default:
				return nil
			}
		}
	}
	return scale
}

// AddGradient adds to grad the gradient of the sum of the outputs, each times its
// weight, at the x of the last [Machine.Run]. The weights come in two parts.
func (m *Machine) AddGradient(grad, firstWeights, otherWeights []float64) {
	clear(m.adj)
	out := m.adj[m.program.out.slot:]
	copy(out[copy(out, firstWeights):], otherWeights)
	m.propagate()
	addScaled(grad, 1, m.adj[:len(grad)])
}
