package gubin

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Form chooses what the rows of a clause are.
type Form int

const (
	// TruthTable gives a clause its satisfying assignments as rows (sections 1
	// to 3). A clause of more than four variables gets its literals instead.
	TruthTable Form = iota
	// Lexicographic gives a clause its distinct literals as rows (section 4).
	Lexicographic
)

// maxTabulated is the most variables that a clause with truth-table rows has.
// Each one more doubles its rows, and depletion is cubic in the rows.
const maxTabulated = 4

// Size returns the number of rows of f's matrix without building it. The
// matrix takes Size² bits.
func Size(f *cnf.Formula, form Form) int {
	var s shape
	size := 0
	for i := range f.Len() {
		s.read(f.Clause(i), form)
		size += s.size()
	}
	return size
}

// shape is what decides a clause's rows.
type shape struct {
	lits      []cnf.Lit // distinct, in the order written
	vars      []cnf.Var // the same for the variables, if tabulated
	tabulated bool
}

func (s *shape) read(c cnf.Clause, form Form) {
	s.lits, s.vars = appendDistinct(s.lits[:0], c), s.vars[:0]
	s.tabulated = form == TruthTable
	for _, l := range s.lits {
		if s.tabulated && !slices.Contains(s.vars, l.Var()) {
			s.vars = append(s.vars, l.Var())
			s.tabulated = len(s.vars) <= maxTabulated
		}
	}
}

func appendDistinct(lits []cnf.Lit, c cnf.Clause) []cnf.Lit {
	const scanned = 32 // up to here a scan is faster than a map
	if len(c) <= scanned {
		for _, l := range c {
			if !slices.Contains(lits, l) {
				lits = append(lits, l)
			}
		}
		return lits
	}
	seen := map[cnf.Lit]bool{}
	for _, l := range c {
		if !seen[l] {
			seen[l] = true
			lits = append(lits, l)
		}
	}
	return lits
}

func (s *shape) size() int {
	switch {
	case !s.tabulated:
		return len(s.lits)
	case len(s.lits) > len(s.vars): // a tautology
		return 1 << len(s.vars)
	}
	return 1<<len(s.vars) - 1
}

// appendRows appends each row as the literals that it asserts.
func (s *shape) appendRows(rows [][]cnf.Lit) [][]cnf.Lit {
	if !s.tabulated {
		return slices.AppendSeq(rows, slices.Chunk(slices.Clone(s.lits), 1))
	}
	for values := range 1 << len(s.vars) {
		row, satisfies := make([]cnf.Lit, len(s.vars)), false
		for p, v := range s.vars {
			row[p] = v.Lit(values>>(len(row)-1-p)&1 == 1)
			satisfies = satisfies || slices.Contains(s.lits, row[p])
		}
		if satisfies {
			rows = append(rows, row)
		}
	}
	return rows
}
