package model

import "github.com/ergodic-go/ergodic/target/model/internal/graph"

func elementwise(op string, f func(args []*graph.Node) *graph.Node, operands ...Expr) Expr {
	return applyToEach(op, func() Expr {
		s, nodes, err := broadcast(operands...)
		if err != nil {
			return failed(err)
		}
		return result(f(nodes), s)
	}, operands...)
}

func unary(op string, f func(*graph.Node) *graph.Node, x Expr) Expr {
	return applyToEach(op, func() Expr { return result(f(x.node), x.shape) }, x)
}

func binary(op string, f func(a, b *graph.Node) *graph.Node, a, b Expr, more ...Expr) Expr {
	pair := func(args []*graph.Node) *graph.Node { return f(args[0], args[1]) }
	a = elementwise(op, pair, a, b)
	for _, x := range more {
		a = elementwise(op, pair, a, x)
	}
	return a
}

// Add returns the sum of its arguments. Like all arithmetic, it works element
// by element: a scalar goes with every element, and a vector with every row of
// a matrix.
func Add[A, B Operand](a A, b B, more ...Expr) Expr {
	return binary("Add", func(a, b *graph.Node) *graph.Node { return graph.Add(a, b) }, Const(a), Const(b), more...)
}

// Sub returns a-b.
func Sub[A, B Operand](a A, b B) Expr { return binary("Sub", graph.Sub, Const(a), Const(b)) }

// Mul returns the product of its arguments, element by element. [MatMul] is the
// matrix product.
func Mul[A, B Operand](a A, b B, more ...Expr) Expr {
	return binary("Mul", graph.Mul, Const(a), Const(b), more...)
}

// Div returns a/b.
func Div[A, B Operand](a A, b B) Expr { return binary("Div", graph.Div, Const(a), Const(b)) }

// Pow returns a to the power b.
func Pow[A, B Operand](a A, b B) Expr { return binary("Pow", graph.Pow, Const(a), Const(b)) }

// LogAddExp returns log(exp(a) + exp(b)), without overflow.
func LogAddExp[A, B Operand](a A, b B) Expr {
	return binary("LogAddExp", graph.LogAddExp, Const(a), Const(b))
}

// Max returns the greater of a and b.
func Max[A, B Operand](a A, b B) Expr { return binary("Max", graph.Max, Const(a), Const(b)) }

// Min returns the lesser of a and b.
func Min[A, B Operand](a A, b B) Expr { return binary("Min", graph.Min, Const(a), Const(b)) }

// Less returns 1 where a < b and 0 elsewhere, as a condition for [Where].
func Less[A, B Operand](a A, b B) Expr { return binary("Less", graph.Less, Const(a), Const(b)) }

// Greater returns 1 where a > b and 0 elsewhere.
func Greater[A, B Operand](a A, b B) Expr { return binary("Greater", graph.Less, Const(b), Const(a)) }

// Where returns a where condition is not 0, and b elsewhere. It stands in for a
// Go if that would depend on a parameter. A NaN in what it does not select
// reaches neither the value nor the gradient. Hamiltonian methods do badly if
// the density jumps where the condition changes.
func Where[C, A, B Operand](condition C, a A, b B) Expr {
	where := func(args []*graph.Node) *graph.Node { return graph.Where(args[0], args[1], args[2]) }
	return elementwise("Where", where, Const(condition), Const(a), Const(b))
}

// Neg returns -x.
func Neg[T Operand](x T) Expr { return Mul(x, -1) }

// Abs returns |x|.
func Abs[T Operand](x T) Expr { return unary("Abs", graph.Abs, Const(x)) }

// Square returns x².
func Square[T Operand](x T) Expr { return unary("Square", graph.Square, Const(x)) }

// Sqrt returns the square root of x.
func Sqrt[T Operand](x T) Expr { return unary("Sqrt", graph.Sqrt, Const(x)) }

// Exp returns e to the power x.
func Exp[T Operand](x T) Expr { return unary("Exp", graph.Exp, Const(x)) }

// Expm1 returns exp(x)-1, accurately for small x.
func Expm1[T Operand](x T) Expr { return unary("Expm1", graph.Expm1, Const(x)) }

// Log returns the natural logarithm of x.
func Log[T Operand](x T) Expr { return unary("Log", graph.Log, Const(x)) }

// Log1p returns log(1+x), accurately for small x.
func Log1p[T Operand](x T) Expr { return unary("Log1p", graph.Log1p, Const(x)) }

// Logistic returns 1/(1+exp(-x)), the inverse of [Logit].
func Logistic[T Operand](x T) Expr { return unary("Logistic", graph.Logistic, Const(x)) }

// Logit returns log(x/(1-x)).
func Logit[T Operand](x T) Expr { return unary("Logit", graph.Logit, Const(x)) }

// Lgamma returns the logarithm of the absolute value of the gamma function.
func Lgamma[T Operand](x T) Expr { return unary("Lgamma", graph.Lgamma, Const(x)) }

// Sin returns the sine of x.
func Sin[T Operand](x T) Expr { return unary("Sin", graph.Sin, Const(x)) }

// Cos returns the cosine of x.
func Cos[T Operand](x T) Expr { return unary("Cos", graph.Cos, Const(x)) }

// Tanh returns the hyperbolic tangent of x.
func Tanh[T Operand](x T) Expr { return unary("Tanh", graph.Tanh, Const(x)) }

// Phi returns the standard normal distribution function at x, the inverse of
// the probit link.
func Phi[T Operand](x T) Expr { return unary("Phi", graph.Phi, Const(x)) }

// Map applies a function of your own to each element of x. Several goroutines
// call f at once, and it must depend on nothing but its argument.
func Map[T Operand](f func(x float64) (value, derivative float64), x T) Expr {
	if f == nil {
		return failf("Map: the function is nil")
	}
	return unary("Map", func(a *graph.Node) *graph.Node { return graph.Map(f, a) }, Const(x))
}

// Func returns a scalar function of your own of all the elements of args, which
// f gets in one slice that it must neither keep nor change. It writes its
// gradient to grad, which starts as zeros. Several goroutines call f at once.
func Func(f func(grad, x []float64) float64, args ...Expr) Expr {
	if f == nil {
		return failf("Func: the function is nil")
	}
	x := Concat(args...)
	return apply("Func", func() Expr { return result(graph.Func(f, x.node), scalar) }, x)
}
