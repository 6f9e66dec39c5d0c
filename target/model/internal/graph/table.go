package graph

import "sync/atomic"

// serial numbers the nodes as they are made.
var serial atomic.Uint64

// A table maps nodes to nodes. Neighbours in a graph tend to have close serial
// numbers and so share a page, which makes it several times faster than a map
// on a long recursion.
type table map[uint64]*[pageSize]*Node

const pageSize = 256

func (t table) entry(a *Node) **Node {
	page := t[a.serial/pageSize]
	if page == nil {
		page = new([pageSize]*Node)
		t[a.serial/pageSize] = page
	}
	return &page[a.serial%pageSize]
}
