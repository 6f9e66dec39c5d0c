package model

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A shape has rank 0, 1 or 2. A vector is one row.
type shape struct{ rank, rows, cols int }

var scalar = shape{0, 1, 1}

func vector(n int) shape          { return shape{1, 1, n} }
func matrix(rows, cols int) shape { return shape{2, rows, cols} }

func (s shape) size() int { return s.rows * s.cols }

// maxSize keeps sizes, and the memory for them, within reach of any platform.
const maxSize = math.MaxInt32 / 16

func (s shape) check() error {
	if s.rows < 1 || s.cols < 1 || s.rows > maxSize/s.cols {
		return fmt.Errorf("%v must have from 1 to %d elements", s, maxSize)
	}
	return nil
}

// hasNoRows reports whether s is that of an empty vector, or of a matrix of no rows.
func (s shape) hasNoRows() bool { return s == vector(0) || s.rank == 2 && s.rows == 0 && s.cols >= 0 }

func (s shape) isSquare() bool { return s.rank == 2 && s.rows == s.cols }

func (s shape) String() string {
	switch s.rank {
	case 0:
		return "a scalar"
	case 1:
		return fmt.Sprintf("a vector of %d", s.cols)
	}
	return fmt.Sprintf("a %d×%d matrix", s.rows, s.cols)
}

// position says where element i is, as Go would index it.
func (s shape) position(i int) string {
	if s.rank == 2 {
		return fmt.Sprintf("row %d, column %d", i/s.cols, i%s.cols)
	}
	return fmt.Sprintf("index %d", i)
}

// fits reports whether a value of shape s can be repeated to fill t.
func (s shape) fits(t shape) bool {
	return s == t || s.rank == 0 || s.rank == 1 && t.rank == 2 && s.cols == t.cols
}

// broadcast returns the shape that all xs fill, and their nodes, each with one
// element or with all.
func broadcast(xs ...Expr) (shape, []*graph.Node, error) {
	widest := Expr{shape: scalar}
	for _, x := range xs {
		if x.shape.rank > widest.shape.rank {
			widest = x
		}
	}
	nodes := make([]*graph.Node, len(xs))
	for i, x := range xs {
		if !x.shape.fits(widest.shape) {
			return shape{}, nil, fmt.Errorf("the lengths of %v and %v do not match; %s", widest, x, mismatchCure(widest.shape))
		}
		nodes[i] = fill(x.node, widest.shape.size())
	}
	return widest.shape, nodes, nil
}

// mismatchCure names the operation that was probably meant, by the wider shape.
func mismatchCure(s shape) string {
	if s.rank == 2 {
		return "Mul is element by element, and the matrix product is MatMul"
	}
	return "to give each row the value of its group, use Gather"
}

// fill repeats a up to n elements, but leaves a scalar to broadcast.
func fill(a *graph.Node, n int) *graph.Node {
	if a.Len() == 1 {
		return a
	}
	return graph.Tile(a, n)
}
