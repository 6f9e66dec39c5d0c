package model

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Len returns the number of elements of x, or 0 if x holds a mistake.
func (x Expr) Len() int { return x.shape.size() }

// count returns how many parts indexing can pick from x, and the shape of one.
func (x Expr) count() (n int, part shape) {
	if x.shape.rank == 2 {
		return x.shape.rows, vector(x.shape.cols)
	}
	return x.shape.cols, scalar
}

// several returns the shape of n such parts.
func several(n int, part shape) shape {
	if part.rank == 1 {
		return matrix(n, part.cols)
	}
	return vector(n)
}

func (x Expr) checkIndex(i int) error {
	if n, _ := x.count(); i < 0 || i >= n {
		return fmt.Errorf("the index %d is out of range for %v; indices count from 0", i, x)
	}
	return nil
}

// At returns element i of a vector, or row i of a matrix, counting from 0.
func (x Expr) At(i int) Expr {
	return apply("At", func() Expr {
		if err := x.checkIndex(i); err != nil {
			return failed(err)
		}
		_, part := x.count()
		return result(graph.Slice(x.node, i*part.cols, part.cols), part)
	}, x)
}

// Col returns column j of a matrix, counting from 0.
func (x Expr) Col(j int) Expr {
	if x.isEmpty() && x.shape.rank == 2 {
		return empty(vector(0))
	}
	return apply("Col", func() Expr {
		s := x.shape
		if s.rank != 2 || j < 0 || j >= s.cols {
			return failf("%v has no column %d; indices count from 0", x, j)
		}
		return result(graph.Column(x.node, j, s.cols), vector(s.rows))
	}, x)
}

// Slice returns the elements of a vector, or the rows of a matrix, from i up to
// but not including j, like x[i:j].
func (x Expr) Slice(i, j int) Expr {
	if x.isEmpty() && i == 0 && j == 0 {
		return x
	}
	return apply("Slice", func() Expr {
		n, part := x.count()
		if i < 0 || j > n || i > j {
			return failf("[%d:%d] is out of range for %v", i, j, x)
		}
		if i == j {
			return empty(several(0, part))
		}
		return result(graph.Slice(x.node, i*part.cols, (j-i)*part.cols), several(j-i, part))
	}, x)
}

// Gather returns x.At(index[0]), x.At(index[1]) and so on, as a vector or a
// matrix. It gives each observation the effect of its group. Indices count from
// 0, so subtract 1 from those that come from R or Stan.
func (x Expr) Gather(index []int) Expr {
	if len(index) == 0 && (x.isEmpty() || x.source().err == nil) {
		_, part := x.count()
		return empty(several(0, part))
	}
	return apply("Gather", func() Expr {
		for at, i := range index {
			if err := x.checkIndex(i); err != nil {
				return failf("at position %d, %w", at, err)
			}
		}
		_, part := x.count()
		width := part.cols
		element := func(i int) int { return index[i/width]*width + i%width }
		return result(graph.GatherFunc(x.node, len(index)*width, element), several(len(index), part))
	}, x)
}

// Reshape returns the elements of x as a matrix, row after row.
func (x Expr) Reshape(rows, cols int) Expr {
	return apply("Reshape", func() Expr {
		s := matrix(rows, cols)
		if s.check() != nil || s.size() != x.Len() {
			return failf("%v does not fill %v", x, s)
		}
		return result(x.node, s)
	}, x)
}

// T returns the transpose of a matrix.
func (x Expr) T() Expr {
	return apply("T", func() Expr {
		if x.shape.rank != 2 {
			return failf("%v is not a matrix", x)
		}
		return result(graph.Transpose(x.node, x.shape.rows), matrix(x.shape.cols, x.shape.rows))
	}, x)
}

// Concat returns all the elements of its arguments as one vector. It collects
// what a Go loop has computed.
func Concat(xs ...Expr) Expr {
	if i := slices.IndexFunc(xs, func(x Expr) bool { return x == Expr{} }); i >= 0 {
		return failf("Concat: argument %d was never set", i)
	}
	xs = slices.DeleteFunc(slices.Clone(xs), Expr.isEmpty)
	if len(xs) == 0 {
		return empty(vector(0))
	}
	return apply("Concat", func() Expr {
		nodes := make([]*graph.Node, len(xs))
		for i, x := range xs {
			nodes[i] = x.node
		}
		joined := graph.Join(nodes...)
		return result(joined, vector(joined.Len()))
	}, xs...)
}

// Columns returns the matrix whose columns are the arguments, such as a
// regression's predictors. A scalar fills its column, and a matrix brings all its
// own. To mix types, wrap each in [Const]: Columns(Const(1), Const(age), dose).
func Columns[T Operand](columns ...T) Expr {
	xs := make([]Expr, len(columns))
	for j, column := range columns {
		xs[j] = Const(column)
	}
	if sources(xs).isEmpty() && !slices.ContainsFunc(xs, func(x Expr) bool { return !x.isEmpty() && x.shape.rank > 0 }) {
		return empty(matrix(0, 0))
	}
	return apply("Columns", func() Expr {
		first := slices.IndexFunc(xs, func(x Expr) bool { return x.shape.rank > 0 })
		if first < 0 {
			return failf("no argument is a vector or a matrix, to give the number of rows")
		}
		rows, _ := xs[first].count()
		transposed, cols := make([]*graph.Node, len(xs)), 0
		for j, x := range xs {
			n, part := x.count()
			if x.shape.rank > 0 && n != rows {
				return failf("the lengths do not match: argument %d is %v, and argument %d is %v", first, xs[first], j, x)
			}
			transposed[j], cols = graph.Transpose(graph.Tile(x.node, rows*part.cols), rows), cols+part.cols
		}
		if err := matrix(rows, cols).check(); err != nil {
			return failed(err)
		}
		return result(graph.Transpose(graph.Concat(transposed...), cols), matrix(rows, cols))
	}, xs...)
}
