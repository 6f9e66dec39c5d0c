package graph

// maxFactors bounds the recursion through the scalar factors of a summand.
const maxFactors = 8

// expandSum moves a sum inside what it adds up, so that scalars and constants
// stay out of the loops, and the last operation on a vector fuses with its sum.
func expandSum(a *Node) *Node {
	if !is[rowSums](a) || a.n > 1 {
		return a
	}
	return expanded(a.args[0], maxFactors)
}

// expanded returns the sum of root as a weighted sum of scalars.
func expanded(root *Node, depth int) *Node {
	type term struct {
		node   *Node
		weight float64
	}
	var (
		offset float64
		terms  []term
		place  = map[*Node]int{}
	)
	for stack := []term{{root, 1}}; len(stack) > 0; {
		t := pop(&stack)
		a, open := t.node, t.node.uses == 1
		switch {
		case a.value != nil:
			offset += t.weight * Sum(a).value[0]
		case open && is[add](a):
			stack = append(stack, term{a.args[1], t.weight * float64(a.n/a.args[1].n)}, term{a.args[0], t.weight})
		case open && is[mul](a) && len(a.args[1].value) == 1:
			stack = append(stack, term{a.args[0], t.weight * a.args[1].value[0]})
		case open && (is[concat](a) || is[rowSums](a)):
			for _, arg := range a.args {
				stack = append(stack, term{arg, t.weight})
			}
		default:
			if i, ok := place[a]; ok {
				terms[i].weight += t.weight
			} else {
				place[a] = len(terms)
				terms = append(terms, t)
			}
		}
	}
	total := Const(offset)
	for _, t := range terms {
		total = simplify(Add(total, simplify(Scale(t.weight, fusedSum(t.node, depth)))))
	}
	return total
}

// fusedSum returns the sum of a, in one pass with a's own operation if it can.
func fusedSum(a *Node, depth int) *Node {
	if a.n == 1 || a.uses != 1 {
		return Sum(a)
	}
	switch op := a.op.(type) {
	case mul:
		if x, y := a.args[0], a.args[1]; y.n > 1 {
			return fusedDot(x, y)
		} else if depth > 0 {
			return Mul(expanded(x, depth-1), y)
		}
	case square:
		if x := a.args[0]; is[mul](x) && x.args[1].n == 1 {
			return Mul(newNode(sumSquares{}, 1, 0, x.args[0]), Square(x.args[1]))
		}
		return newNode(sumSquares{}, 1, 0, a.args[0])
	case *kernel:
		return newSummed(a)
	case *gather:
		counts := make([]float64, a.args[0].n)
		for _, j := range op.index {
			counts[j]++
		}
		// An element that is never picked may be NaN.
		return Sum(Mul(keepKernel.of(Const(counts...), a.args[0]), Const(counts...)))
	}
	return Sum(a)
}

func fusedDot(x, y *Node) *Node {
	if x == y {
		return newNode(sumSquares{}, 1, 0, x)
	}
	return newNode(dot{}, 1, 0, x, y)
}
