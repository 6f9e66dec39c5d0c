package graph

import (
	"math"
	"slices"
)

// Limits on an expansion, beyond which the plain formula serves.
const (
	maxAtoms = 8
	maxTerms = 16
	maxSteps = 96
)

// A monomial is coef times powers of some atoms p, and of their complements 1-p.
type monomial struct {
	coef []float64 // one element, or one for each of the expression's
	p, q [maxAtoms]uint8
}

type polynomial []monomial

func constantPolynomial(coef ...float64) polynomial { return polynomial{{coef: coef}} }

func combine(x, y []float64, f func(a, b float64) float64) []float64 {
	z := make([]float64, max(len(x), len(y)))
	for i := range z {
		z[i] = f(At(x, i), At(y, i))
	}
	return z
}

func exactly(a, b float64) float64 { return a + b }

// nearly is a+b, but 0 if that is only the error of writing them in decimals, so
// that 0.7 + 0.3*p reaches 1, as it does in floating point.
func nearly(a, b float64) float64 {
	if math.Abs(a+b) <= 0x1p-52*math.Abs(a) {
		return 0
	}
	return a + b
}

// plus returns f+g, with like terms joined by sum.
func (f polynomial) plus(g polynomial, sum func(a, b float64) float64) polynomial {
	f = slices.Clone(f)
	for _, m := range g {
		if i := slices.IndexFunc(f, func(like monomial) bool { return like.p == m.p && like.q == m.q }); i >= 0 {
			f[i].coef = combine(f[i].coef, m.coef, sum)
		} else {
			f = append(f, m)
		}
	}
	return slices.DeleteFunc(f, func(m monomial) bool {
		return !slices.ContainsFunc(m.coef, func(c float64) bool { return c != 0 })
	})
}

func (f polynomial) times(g polynomial) (product polynomial) {
	for _, m := range f {
		row := slices.Clone(g)
		for i := range row {
			row[i].coef = combine(m.coef, row[i].coef, func(a, b float64) float64 { return a * b })
			for k := range maxAtoms {
				row[i].p[k] += m.p[k]
				row[i].q[k] += m.q[k]
			}
		}
		product = product.plus(row, exactly)
	}
	return product
}

func (m monomial) subtracts() bool { return slices.Min(m.coef) < 0 }

func (m monomial) isConstant() bool { return m.p == [maxAtoms]uint8{} && m.q == m.p }

func (f polynomial) subtracts() bool { return slices.ContainsFunc(f, monomial.subtracts) }

func (f polynomial) uses(atom int) bool {
	return slices.ContainsFunc(f, func(m monomial) bool { return m.p[atom]+m.q[atom] > 0 })
}

// withComplements rids f of negative terms as far as it can, by writing A + pB as
// (1-p)A + p(A+B) for each probability p in turn. That is Bernstein's form.
func (f polynomial) withComplements(atoms []atom) polynomial {
	k := 0
	for k < len(atoms) && (atoms[k].log1m == nil || !f.uses(k)) {
		k++
	}
	if k == len(atoms) || !f.subtracts() {
		return f
	}
	var a, b polynomial
	for _, m := range f {
		if m.p[k] == 0 {
			a = append(a, m)
		} else {
			m.p[k]--
			b = append(b, m)
		}
	}
	p, q := constantPolynomial(1), constantPolynomial(1)
	p[0].p[k], q[0].q[k] = 1, 1
	return q.times(a.withComplements(atoms)).plus(p.times(a.plus(b, nearly).withComplements(atoms)), exactly)
}
