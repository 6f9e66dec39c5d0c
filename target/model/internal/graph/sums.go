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

// A term stands for the sum of node's elements, times weight.
type term struct {
	node   *Node
	weight float64
}

// expanded returns the sum of root as a weighted sum of scalars.
func expanded(root *Node, depth int) *Node {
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
			offset += t.weight * pairwiseSum(a.value)
		case open && is[add](a) && !exactDifference(a) && !isResidual(a):
			stack = append(stack, term{a.args[1], t.weight * float64(a.n/a.args[1].n)}, term{a.args[0], t.weight})
		case open && is[mul](a) && len(a.args[1].value) == 1:
			stack = append(stack, term{a.args[0], t.weight * a.args[1].value[0]})
		case open && (is[concat](a) || is[rowSums](a) || isPermutation(a)):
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
	for _, t := range mergeShort(terms) {
		total = simplify(Add(total, simplify(Scale(t.weight, fusedSum(t.node, depth)))))
	}
	return total
}

// longVector is the length from which the cost of a call is lost in its work.
const longVector = 1024

// mergeShort joins the short vectors that go through one kernel into one vector.
func mergeShort(terms []term) (merged []term) {
	type key struct {
		kernel *kernel
		weight float64
	}
	var keys []key
	alike := map[key][]*Node{}
	for _, t := range terms {
		a := t.node
		k, _ := a.op.(*kernel)
		if k == nil || k.sum == nil || a.uses != 1 || a.n == 1 || a.n >= longVector || a.args[0].n != a.args[len(a.args)-1].n {
			merged = append(merged, t)
			continue
		}
		id := key{k, t.weight}
		if alike[id] == nil {
			keys = append(keys, id)
		}
		alike[id] = append(alike[id], a)
	}
	for _, id := range keys {
		args := make([]*Node, len(alike[id][0].args))
		for j := range args {
			args[j] = Concat(argumentOfEach(alike[id], j)...)
		}
		merged = append(merged, term{newSummed(id.kernel.of(args...)), id.weight})
	}
	return merged
}

// fusedSum returns the sum of a, in one pass with a's own operation if it can.
func fusedSum(a *Node, depth int) *Node {
	if a.n == 1 || a.uses != 1 {
		return Sum(a)
	}
	switch op := a.op.(type) {
	case mul:
		x, y := a.args[0], a.args[1]
		if sum := summedDeviance(x, y); sum != nil {
			return sum
		}
		if y.n > 1 {
			return fusedDot(x, y)
		}
		if depth > 0 {
			return Mul(expanded(x, depth-1), y)
		}
	case square:
		if x := a.args[0]; is[mul](x) && x.args[1].n == 1 {
			return Mul(newNode(sumSquares{}, 1, 0, x.args[0]), Square(x.args[1]))
		}
		return newNode(sumSquares{}, 1, 0, a.args[0])
	case *kernel:
		if sum := summedDeviance(a, Const(1)); sum != nil {
			return sum
		}
		return newSummed(a)
	case *gather:
		return Sum(Mul(picked(a.args[0], op.index)))
	}
	return Sum(a)
}

// picked returns how often index picks each element of a, and a with zeros for
// those that it never picks, since they may be NaN.
func picked(a *Node, index []int) (kept, counts *Node) {
	tally := make([]float64, a.n)
	for _, j := range index {
		tally[j]++
	}
	counts = Const(tally...)
	if counts.lo > 0 {
		return a, counts
	}
	return keepKernel.of(counts, a), counts
}

func fusedDot(x, y *Node) *Node {
	if x == y {
		return newNode(sumSquares{}, 1, 0, x)
	}
	return newNode(dot{}, 1, 0, x, y)
}
