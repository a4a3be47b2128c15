// Package cnf holds literals, clauses, formulas and models. It knows nothing
// of text.
//
// 0 and math.MinInt32 are not literals. Whatever builds, writes or evaluates a
// clause panics on them, as on an index out of range, and changes nothing.
package cnf

import (
	"cmp"
	"slices"

	"github.com/cnfls/cnfls/solvers/internal/contract"
)

// Var is a variable. Variables start at 1.
type Var int32

// Lit is a literal as DIMACS writes it: v or -v, never 0.
type Lit int32

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(max(l, -l)) }

// Index packs the literal for use as a slice index: 2v for v, 2v+1 for -v.
func (l Lit) Index() int {
	if l < 0 {
		return -2*int(l) + 1
	}
	return 2 * int(l)
}

// Lit returns the literal that is true when v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(v)
	}
	return -Lit(v)
}

// Clause is a disjunction. It may be empty, repeat a literal, or hold a
// literal and its complement.
type Clause []Lit

// Normalize appends the clause's distinct literals to buf[:0], in the order of
// [Lit.Index], and reports whether the clause is a tautology.
func (c Clause) Normalize(buf Clause) (normal Clause, tautology bool) {
	contract.Literals(c...)
	normal = append(buf[:0], c...)
	slices.SortFunc(normal, func(a, b Lit) int { return cmp.Compare(a.Index(), b.Index()) })
	normal = slices.Compact(normal)
	for i := 1; i < len(normal); i++ {
		if normal[i] == -normal[i-1] {
			return normal, true
		}
	}
	return normal, false
}

// Model is a total assignment, indexed by variable. Index 0 is unused.
type Model []bool

// NewModel returns the assignment that makes variables 1 to numVars false.
func NewModel(numVars int) Model {
	contract.NumVars(numVars)
	return make(Model, numVars+1)
}

// True reports whether the model makes l true.
func (m Model) True(l Lit) bool { return *m.value(l) == (l > 0) }

// Set makes l true.
func (m Model) Set(l Lit) { *m.value(l) = l > 0 }

// value skips the unused index 0, so that its bounds check also refuses the literal 0.
func (m Model) value(l Lit) *bool { return &m[1:][l.Var()-1] }

// Satisfies reports whether the model makes a literal of c true.
func (m Model) Satisfies(c Clause) bool { return slices.ContainsFunc(c, m.True) }
