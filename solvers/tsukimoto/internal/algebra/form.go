// Package algebra writes a formula as the paper's Laurent polynomial (sections
// 2 to 6), and finds its constant term by the sum over a grid (sections 7 to 9).
package algebra

import (
	"math/big"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Form is an identity relaxed formula: each literal occurrence has a variable
// x of its own, and an IOR ties together those of one old variable. With
// inverse elements, its algebraic form is P / 2^(2n-1) - 1, where P is the
// product of
//
//	2^k - (1-x)...(1-x)                  for each clause of k literals, and
//	(1+e/x)...(1+e/x) + (1-e/x)...(1-e/x)  for each IOR.
//
// For k = 3 that is theorem 5.
type Form struct {
	n       int
	clauses [][]int
	iors    [][]occurrence
	old     []cnf.Var // by IOR
}

type occurrence struct {
	x        int
	negative bool // e is -1
}

// Relax returns the form of f, which has no XOR clauses.
func Relax(f *cnf.Formula) *Form {
	form := &Form{clauses: make([][]int, f.Len())}
	iorOf := map[cnf.Var]int{}
	for i := range f.Len() {
		for _, l := range f.Clause(i) {
			ior, ok := iorOf[l.Var()]
			if !ok {
				ior, form.iors = len(form.iors), append(form.iors, nil)
				iorOf[l.Var()], form.old = ior, append(form.old, l.Var())
			}
			form.clauses[i] = append(form.clauses[i], form.n)
			form.iors[ior] = append(form.iors[ior], occurrence{form.n, l < 0})
			form.n++
		}
	}
	return form
}

// Models returns the number of models over numVars old variables that the
// constant term c stands for. By theorem 11, c is (2k - 2^n) / 2^n for k models
// over the variables that occur, and each other variable doubles them.
func (form *Form) Models(c *big.Rat, numVars int) *big.Int {
	k := new(big.Rat).Add(c, big.NewRat(1, 1))
	k.Mul(k, big.NewRat(1<<form.n, 2))
	return new(big.Int).Lsh(k.Num(), uint(numVars-len(form.iors)))
}

// TermOf is the inverse of [Form.Models].
func (form *Form) TermOf(models *big.Int, numVars int) *big.Rat {
	c := new(big.Rat).SetFrac(new(big.Int).Lsh(models, 1), new(big.Int).Lsh(big.NewInt(1), uint(form.n+numVars-len(form.iors))))
	return c.Sub(c, big.NewRat(1, 1))
}

// evaluator computes P in a field.
type evaluator struct {
	*Form
	field
	powers []uint64 // by clause: 2^k
}

func newEvaluator(form *Form, f field) *evaluator {
	e := &evaluator{Form: form, field: f}
	for _, c := range form.clauses {
		e.powers = append(e.powers, f.from(1<<len(c)))
	}
	return e
}

// at returns P at x, given the inverses too.
func (e *evaluator) at(x, inverse []uint64) uint64 {
	f := e.field
	product := f.one
	for i, c := range e.clauses {
		allFalse := f.one
		for _, j := range c {
			allFalse = f.mul(allFalse, f.sub(f.one, x[j]))
		}
		product = f.mul(product, f.sub(e.powers[i], allFalse))
	}
	for _, ior := range e.iors {
		former, latter := f.one, f.one
		for k, o := range ior {
			agree, differ := f.one+inverse[o.x], f.sub(f.one, inverse[o.x])
			if o.negative {
				agree, differ = differ, agree
			}
			if k > 0 {
				agree, differ = f.mul(former, agree), f.mul(latter, differ)
			}
			former, latter = agree, differ
		}
		product = f.mul(product, former+latter)
	}
	return product
}
