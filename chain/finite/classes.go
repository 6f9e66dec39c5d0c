package finite

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/graph/traverse"
	"gonum.org/v1/gonum/mat"
)

// A Class is a communicating class: a largest set of states that can all reach
// each other. Its states share their recurrence and their period.
type Class struct {
	// States are the members, in rising order.
	States []int
	// Recurrent says that the chain never leaves the class, and so returns to
	// each member for ever. The states of any other class are transient.
	Recurrent bool
	// Period is the greatest common divisor of the numbers of steps in which a
	// member can return: 1 for an aperiodic class, and 0 if it cannot return.
	Period int
}

type class struct {
	Class
	// order lists the members so that each but the first can step to an earlier one.
	order []int
}

// Classes returns the communicating classes, in the order of their first states.
func (c *Chain) Classes() []Class {
	classes := make([]Class, len(c.classes))
	for i, class := range c.classes {
		classes[i] = class.clone()
	}
	return classes
}

// ClassOf returns the class of a state, which tells its period and whether it
// is recurrent or transient.
func (c *Chain) ClassOf(state int) (Class, error) {
	if err := c.checkState(state); err != nil {
		return Class{}, err
	}
	i := slices.IndexFunc(c.classes, func(k class) bool { return slices.Contains(k.States, state) })
	return c.classes[i].clone(), nil
}

func (k class) clone() Class {
	k.States = slices.Clone(k.States)
	return k.Class
}

// Irreducible reports whether every state can reach every other.
func (c *Chain) Irreducible() bool { return len(c.classes) == 1 }

// Period returns the greatest period of any state: that of the whole chain if it
// is irreducible, and 1 exactly when it is aperiodic.
func (c *Chain) Period() int {
	period := 0
	for _, class := range c.classes {
		period = max(period, class.Period)
	}
	return period
}

// classify finds the classes, which are the strongly connected components of the
// graph of possible transitions.
func classify(p *mat.Dense) []class {
	n, _ := p.Dims()
	// Reversing the edges keeps the components, and lets a search find who can
	// reach a state.
	reversed := simple.NewDirectedMatrix(n, 0, 0, 0)
	for i := range n {
		for j, probability := range p.RawRowView(i) {
			if probability > 0 && i != j {
				reversed.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(j), T: simple.Node(i), W: 1})
			}
		}
	}
	var classes []class
	for _, component := range topo.TarjanSCC(reversed) {
		classes = append(classes, describe(p, reversed, component))
	}
	slices.SortFunc(classes, func(a, b class) int { return a.States[0] - b.States[0] })
	return classes
}

func describe(p *mat.Dense, reversed graph.Directed, component []graph.Node) class {
	n, _ := p.Dims()
	k := class{Class: Class{Recurrent: true}}
	member := make([]bool, n)
	for _, node := range component {
		member[node.ID()] = true
		k.States = append(k.States, int(node.ID()))
	}
	slices.Sort(k.States)

	stepsToFirst := make([]int, n)
	search := traverse.BreadthFirst{Traverse: func(e graph.Edge) bool { return member[e.To().ID()] }}
	search.Walk(reversed, simple.Node(k.States[0]), func(node graph.Node, depth int) bool {
		stepsToFirst[node.ID()] = depth
		k.order = append(k.order, int(node.ID()))
		return false
	})

	// A cycle's length is the sum of its steps' detours from the shortest way to
	// the first state, so the period is the gcd of the detours (Denardo, 1977).
	for _, i := range k.States {
		for j, probability := range p.RawRowView(i) {
			if probability > 0 && member[j] {
				k.Period = gcd(1+stepsToFirst[j]-stepsToFirst[i], k.Period)
			} else if probability > 0 {
				k.Recurrent = false
			}
		}
	}
	return k
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
