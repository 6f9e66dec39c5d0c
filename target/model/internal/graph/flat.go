package graph

// A flatTape is a machine's tape as one list of pointers into its memory. A solver runs a
// tape of a few instructions hundreds of times a gradient, and the blocks and checks of
// bounds that suit a long tape would then cost more than its arithmetic.
type flatTape []flatInstruction

// A flatInstruction sets out to a*b + c, unless it has a kernel or a step.
type flatInstruction struct {
	out, a, b, c             *float64
	outAdj, aAdj, bAdj, cAdj *float64
	call                     *call
}

type call struct {
	kernel   func(a, b float64) (v, da, db float64)
	partials *[2]float64
	step     *boundStep
}

func (m *Machine) flatten() (t flatTape) {
	zero, one := uint32(m.program.dim), uint32(m.program.dim+1)
	for _, b := range m.program.tape {
		if b.code == codeStep {
			t = append(t, flatInstruction{call: &call{step: &m.steps[b.step]}})
		}
		for _, in := range b.instructions {
			var c *call
			switch b.code {
			case codeAdd:
				in.b, in.c = one, in.b
			case codeMul:
				in.c = zero
			case codeKernel:
				c, in.c = &call{kernel: b.kernel, partials: &m.partials[in.c]}, zero
			}
			val, adj := m.val, m.adj
			t = append(t, flatInstruction{&val[in.out], &val[in.a], &val[in.b], &val[in.c], &adj[in.out], &adj[in.a], &adj[in.b], &adj[in.c], c})
		}
	}
	return t
}

func (t flatTape) forward() {
	for i := range t {
		switch s := &t[i]; {
		case s.call == nil:
			*s.out = (*s.a)*(*s.b) + *s.c
		case s.call.step == nil:
			*s.out, s.call.partials[0], s.call.partials[1] = s.call.kernel(*s.a, *s.b)
		default:
			s.call.step.op.forward(&s.call.step.frame)
		}
	}
}

// propagate carries the adjoints back to the inputs, and leaves all between at 0.
func (t flatTape) propagate() {
	for i := len(t) - 1; i >= 0; i-- {
		switch s := &t[i]; {
		case s.call == nil:
			g := *s.outAdj
			*s.outAdj = 0
			*s.aAdj += g * *s.b
			*s.bAdj += g * *s.a
			*s.cAdj += g
		case s.call.step == nil:
			g := *s.outAdj
			*s.outAdj = 0
			*s.aAdj += g * s.call.partials[0]
			*s.bAdj += g * s.call.partials[1]
		default:
			s.call.step.op.backward(&s.call.step.frame)
			clear(s.call.step.adj)
		}
	}
}
