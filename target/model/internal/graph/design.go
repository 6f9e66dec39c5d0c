package graph

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// design multiplies a vector by a constant matrix. That is stored as panels of
// blockRows rows, each by columns, so that a block of rows is one run of memory.
type design struct {
	panels  []float64
	streams bool // it is one block of a matrix that is too long for the cache
}

// designOfRows takes the matrix row after row.
func designOfRows(matrix []float64, cols int) *design {
	d := &design{panels: make([]float64, len(matrix))}
	for start := 0; start < len(matrix); start += blockRows * cols {
		from := matrix[start:min(start+blockRows*cols, len(matrix))]
		panel, rows := d.panels[start:], len(from)/cols
		for i := range rows {
			for j, v := range row(from, i, cols) {
				panel[j*rows+i] = v
			}
		}
	}
	return d
}

// newDesign takes the matrix column after column, and may keep it.
func newDesign(columns []float64, coef *Node) *Node {
	rows := len(columns) / coef.n
	if rows <= blockRows {
		return (&design{panels: columns}).times(coef)
	}
	panels := make([]float64, 0, len(columns))
	for first := 0; first < rows; first += blockRows {
		for column := range slices.Chunk(columns, rows) {
			panels = append(panels, column[first:min(first+blockRows, rows)]...)
		}
	}
	return (&design{panels: panels}).times(coef)
}

func (d *design) times(coef *Node) *Node { return newNode(d, len(d.panels)/coef.n, 0, coef) }

// panel returns the given rows, which are one block.
func (d *design) panel(from, to, cols int) []float64 { return d.panels[from*cols : to*cols] }

// appendColumns appends the matrix to dst, column after column.
func (d *design) appendColumns(dst []float64, rows int) []float64 {
	cols := len(d.panels) / rows
	for j := range cols {
		for from := 0; from < rows; from += blockRows {
			to := min(from+blockRows, rows)
			dst = append(dst, row(d.panel(from, to, cols), j, to-from)...)
		}
	}
	return dst
}

func (d *design) forward(f *frame) {
	for from, coef := 0, f.in[0]; from < len(f.out); from += blockRows {
		to := min(from+blockRows, len(f.out))
		vec.MatVec(f.out[from:to], d.panel(from, to, len(coef)), coef)
	}
}

func (d *design) backward(f *frame) {
	if d.streams {
		vec.MatTVecAddAhead(f.inAdj[0], d.panels, f.adj)
		return
	}
	for from, dst := 0, f.inAdj[0]; from < len(f.adj); from += blockRows {
		to := min(from+blockRows, len(f.adj))
		vec.MatTVecAdd(dst, d.panel(from, to, len(dst)), f.adj[from:to])
	}
}
