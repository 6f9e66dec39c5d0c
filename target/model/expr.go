package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Expr is a scalar, a vector or a matrix that may depend on the parameters of
// one model. It is immutable.
type Expr struct {
	origin
	node    *graph.Node
	shape   shape
	name    string // if it is a variable
	simplex bool   // whether each row is known to sum to 1
}

// Operand is what functions and distributions accept: an expression, a number,
// a vector of data, or a matrix of data. A [][]float64 is a slice of rows. Data
// are copied, and must be finite; a lone number, a bound or a limit may be infinite.
// True is 1 and false is 0. A vector may be empty, and a matrix may have no rows.
type Operand interface {
	Expr | int | float64 | []bool | []int | []int64 | []float64 | [][]float64 | *mat.Dense | *mat.SymDense
}

// Const returns x as an expression, for the few places that take no [Operand].
func Const[T Operand](x T) Expr {
	switch v := any(x).(type) {
	case Expr:
		return v
	case int:
		return number(float64(v))
	case float64:
		return number(v)
	case []bool:
		return data(Floats(v), vector(len(v)))
	case []int:
		return data(Floats(v), vector(len(v)))
	case []int64:
		return data(Floats(v), vector(len(v)))
	case []float64:
		return data(slices.Clone(v), vector(len(v)))
	case [][]float64:
		return dataRows(v)
	}
	if dense, _ := any(x).(*mat.Dense); dense != nil && !dense.IsEmpty() {
		return dataMatrix(dense)
	}
	if sym, _ := any(x).(*mat.SymDense); sym != nil && !sym.IsEmpty() {
		return dataMatrix(sym)
	}
	return failf("the matrix of data is nil or empty")
}

// Floats converts data for [Model.Observe]. True is 1 and false is 0.
func Floats[T bool | int | int64](x []T) []float64 {
	values := make([]float64, len(x))
	for i, element := range x {
		switch v := any(element).(type) {
		case bool:
			if v {
				values[i] = 1
			}
		case int:
			values[i] = float64(v)
		case int64:
			values[i] = float64(v)
		}
	}
	return values
}

func number(v float64) Expr {
	if math.IsNaN(v) {
		return failf("a number is NaN")
	}
	return Expr{node: graph.Const(v), shape: scalar}
}

func data(values []float64, s shape) Expr {
	if s.hasNoRows() {
		return empty(s)
	}
	if len(values) == 0 {
		return failf("the rows of the data are empty")
	}
	i := slices.IndexFunc(values, func(v float64) bool { return !finite.holds(v) })
	x := Expr{node: graph.Const(values...), shape: s}
	if i < 0 {
		return x
	}
	if nan := slices.IndexFunc(values, math.IsNaN); nan >= 0 {
		return failf("the data hold NaN at %s; drop or impute missing values", s.position(nan))
	}
	return onlyLimits(x, fmt.Errorf("the data hold %g at %s; only bounds and limits may be infinite", values[i], s.position(i)))
}

func dataRows(rows [][]float64) Expr {
	if len(rows) == 0 {
		return empty(matrix(0, 0))
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return failf("row %d of the data has %d values, but row 0 has %d", i, len(row), len(rows[0]))
		}
	}
	return data(slices.Concat(rows...), matrix(len(rows), len(rows[0])))
}

func dataMatrix(a mat.Matrix) Expr {
	return data(mat.DenseCopyOf(a).RawMatrix().Data, matrix(a.Dims()))
}

// An origin is the model whose parameters something uses, if any, and the first
// mistake and the random values that went into it.
type origin struct {
	model *Model
	err   error
	noise *noise
}

func (o origin) join(p origin) origin {
	switch {
	case o.isEmpty() && p.err != nil:
		return p
	case o.err != nil:
		return o
	case p.err != nil:
		return p
	case o.model != nil && p.model != nil && p.model != o.model:
		return origin{err: errors.New("it uses a parameter of another model")}
	}
	return origin{model: cmp.Or(o.model, p.model), noise: o.noise.join(p.noise)}
}

func (x Expr) source() origin {
	if x.node == nil && x.err == nil {
		return origin{err: errors.New("an Expr was never set; start a sum from Const(0)")}
	}
	return x.origin
}

func sources(xs []Expr) (o origin) {
	for _, x := range xs {
		o = o.join(x.source())
	}
	return o
}

func failed(err error) Expr { return Expr{origin: origin{err: err}} }

// failf is always a mistake, even if its cause is an empty value.
func failf(format string, args ...any) Expr {
	err := fmt.Errorf(format, args...)
	if errors.Is(err, errEmpty) {
		err = errors.New(err.Error())
	}
	return failed(err)
}

// apply returns what build makes of the operands, unless one holds a mistake.
func apply(op string, build func() Expr, operands ...Expr) Expr {
	o := sources(operands)
	if o.isEmpty() {
		return failf("%s: an argument is empty", op)
	}
	if o.err != nil {
		return failed(o.err)
	}
	x := build()
	if x.isEmpty() {
		return x
	}
	if x.err != nil {
		return failf("%s: %w", op, x.err)
	}
	if lo, _ := x.node.Range(); math.IsNaN(lo) {
		return failf("%s of the data gives NaN at %s", op, x.shape.position(slices.IndexFunc(x.node.Value(), math.IsNaN)))
	}
	x.origin = o
	return x
}

func result(node *graph.Node, s shape) Expr { return Expr{node: node, shape: s} }

// String describes x by its name, if it has one, and its shape.
func (x Expr) String() string {
	switch {
	case x.isEmpty():
		return "an empty value"
	case x.node == nil:
		return "an invalid expression"
	case x.name != "":
		return fmt.Sprintf("%q (%v)", x.name, x.shape)
	}
	return x.shape.String()
}
