// Package dense renumbers a set of variables from 1 without gaps, so that a
// table by variable is as large as the set, not as its largest number.
package dense

import (
	"slices"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Numbering relates original variables to the dense ones, 1 to [Numbering.Len].
// It keeps their order, which tends to follow the structure of a problem. The
// zero value has no variables.
type Numbering struct {
	size      int
	originals []cnf.Var // ascending; nil if every variable keeps its number
	numbers   []cnf.Var // by original: its dense variable, or 0; nil if originals has to be searched
}

// Identity lets the variables 1 to n keep their numbers.
func Identity(n int) Numbering { return Numbering{size: n} }

// Of numbers the given variables, which may repeat, and reorders the slice.
// Its memory does not depend on how large they are. A look-up is a binary search.
func Of(vars []cnf.Var) Numbering {
	slices.Sort(vars)
	vars = slices.Clone(slices.Compact(vars))
	return Numbering{size: len(vars), originals: vars}
}

// Used numbers the variables that occur in f. It has a table of f.NumVars
// entries, so a look-up takes constant time. If the meter stops, the result is incomplete.
func Used(m *work.Meter, f *cnf.Formula) Numbering {
	used := make([]cnf.Var, f.NumVars+1)
	lits, _, _ := f.Flat()
	mark(m, used, lits)
	return numberMarked(m, used)
}

func mark(m *work.Meter, used []cnf.Var, lits []cnf.Lit) {
	for i := 0; i < len(lits) && m.Spend(1); i++ {
		used[lits[i].Var()] = 1
	}
}

// numberMarked replaces each mark in a table by variable with the dense variable.
func numberMarked(m *work.Meter, table []cnf.Var) Numbering {
	n := Numbering{numbers: table}
	for v := 1; v < len(table) && m.Spend(1); v++ {
		if table[v] != 0 {
			n.originals = append(n.originals, cnf.Var(v))
			n.size++
			table[v] = cnf.Var(n.size)
		}
	}
	return n
}

// Subset returns the given clauses of f in that order, with the variables in
// them renumbered. The error is the meter's.
func Subset(m *work.Meter, f *cnf.Formula, clauses []int) (*cnf.Formula, error) {
	used, numLits := make([]cnf.Var, f.NumVars+1), 0
	for k := 0; k < len(clauses) && m.Spend(4); k++ {
		mark(m, used, f.Clause(clauses[k]))
		numLits += len(f.Clause(clauses[k]))
	}
	n := numberMarked(m, used)
	lits, ends := make([]cnf.Lit, 0, numLits), make([]uint32, 0, len(clauses))
	var xors []int
	for k := 0; k < len(clauses) && m.Spend(1+len(f.Clause(clauses[k]))); k++ {
		for _, l := range f.Clause(clauses[k]) {
			lits = append(lits, n.numbers[l.Var()].Lit(l > 0))
		}
		ends = append(ends, uint32(len(lits)))
		if f.IsXOR(clauses[k]) {
			xors = append(xors, k)
		}
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	return cnf.FromFlat(n.size, lits, ends, xors), nil
}

// Len returns the number of dense variables.
func (n *Numbering) Len() int { return n.size }

// Original returns the variable that the dense v stands for.
func (n *Numbering) Original(v cnf.Var) cnf.Var {
	if n.originals == nil {
		return v
	}
	return n.originals[v-1]
}

// OriginalLit returns the literal that the dense l stands for.
func (n *Numbering) OriginalLit(l cnf.Lit) cnf.Lit { return n.Original(l.Var()).Lit(l > 0) }

// Var returns the dense variable for an original one, if it has one.
func (n *Numbering) Var(v cnf.Var) (cnf.Var, bool) {
	switch {
	case n.originals == nil:
		return v, v >= 1 && int(v) <= n.size
	case uint(v) < uint(len(n.numbers)):
		return n.numbers[v], n.numbers[v] != 0
	}
	i, ok := slices.BinarySearch(n.originals, v)
	return cnf.Var(i + 1), ok
}

// Lit returns the dense literal for an original one, whose variable is numbered.
func (n *Numbering) Lit(l cnf.Lit) cnf.Lit {
	v, _ := n.Var(l.Var())
	return v.Lit(l > 0)
}

// Renumber replaces original literals with dense ones, in place.
func (n *Numbering) Renumber(lits []cnf.Lit) {
	if n.originals == nil {
		return
	}
	for i, l := range lits {
		lits[i] = n.Lit(l)
	}
}

// Formula returns a copy of f with dense variables. All of its variables are numbered.
func (n *Numbering) Formula(f *cnf.Formula) *cnf.Formula {
	lits, ends, xors := f.Flat()
	lits = slices.Clone(lits)
	n.Renumber(lits)
	return cnf.FromFlat(n.size, lits, ends, xors)
}
