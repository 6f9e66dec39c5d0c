package graph

import "slices"

// whereArgs returns the condition and the two branches if Where made a, or nil.
func whereArgs(a *Node) []*Node {
	if !is[add](a) {
		return nil
	}
	kept, dropped := inward(a.args[0]), inward(a.args[1])
	if kept.op == dropKernel {
		kept, dropped = dropped, kept
	}
	if kept.op != keepKernel || dropped.op != dropKernel {
		return nil
	}
	return []*Node{kept.args[0], kept.args[1], dropped.args[1]}
}

func isWhere(a *Node) bool { return whereArgs(a) != nil }

// isSelection reports whether a, which inward returned, takes each element from
// one of several parts.
func isSelection(a *Node) bool {
	return is[concat](a) || isWhere(a) || is[*gather](a) && is[concat](inward(a.args[0]))
}

// logOfParts returns log(shift + scale*a) for a selection, part by part.
func logOfParts(a *Node, shift, scale float64, depth int) logForm {
	if g, ok := a.op.(*gather); ok {
		log := logOfParts(inward(a.args[0]), shift, scale, depth)
		if log.node != nil {
			log.node = Gather(log.node, g.index)
		}
		return log
	}
	parts, where, whole := a.args, whereArgs(a), logForm{product: true}
	if where != nil {
		parts = where[1:]
	}
	logs := make([]*Node, len(parts))
	for i, part := range parts {
		if shift != 0 || scale != 1 {
			part = Shift(Scale(scale, part), shift)
		}
		log := logOf(part, depth, false)
		logs[i], whole.signed = log.node, whole.signed || log.signed || log.node == nil && !(part.lo >= 0)
		whole.product = whole.product && (log.node == nil || log.product)
	}
	plain := func(part *Node) *Node {
		if shift == 1 {
			return log1pKernel.of(Scale(scale, part))
		}
		return logKernel.of(Shift(Scale(scale, part), shift))
	}
	if !slices.ContainsFunc(logs, func(log *Node) bool { return log != nil }) {
		return logForm{}
	}
	var pieces []*Node
	for i, offset := 0, 0; i < len(parts); i++ {
		if logs[i] != nil {
			pieces, offset = append(pieces, logs[i]), offset+parts[i].n
			continue
		}
		first := i // the plain parts of a Concat stay one vector
		for is[concat](a) && i+1 < len(parts) && logs[i+1] == nil {
			i++
		}
		run := Concat(parts[first : i+1]...)
		if i > first && 2*run.n > a.n {
			run = Slice(a, offset, run.n) // a second use of each part would keep it from being vectorised
		}
		pieces, offset = append(pieces, plain(run)), offset+run.n
	}
	if where != nil {
		whole.node = Where(where[0], pieces[0], pieces[1])
	} else {
		whole.node = Concat(pieces...)
	}
	return whole
}
