// Package navigate finds the way around a file: what is at a place, where a
// variable occurs, which names complete a word, and what its sections are.
package navigate

import (
	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/rename"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// LiteralAt returns the literal at an offset, as literal k of a clause.
func LiteralAt(file *dimacs.File, offset int) (c dimacs.Clause, k int, ok bool) {
	here := dimacs.Span{Start: offset, End: offset}
	for c := range file.ClausesIn(here) {
		if from, to := c.LitsIn(here); from < to {
			return c, from, true
		}
	}
	return c, 0, false
}

// VariableAt returns the variable of the literal or of the name comment at an
// offset, and the place of its digits or its name there.
func VariableAt(file *dimacs.File, offset int) (v cnf.Var, at dimacs.Span, ok bool) {
	if file.IsForeign() {
		return 0, at, false
	}
	if c, k, ok := LiteralAt(file, offset); ok {
		return c.Lits[k].Var(), rename.Digits(file, c, k), true
	}
	here := dimacs.Span{Start: offset, End: offset}
	for name := range file.Names().All() {
		if name.Number.Touches(here) {
			return name.Var, name.Number, true
		}
		if name.Span.Touches(here) && !name.Bit {
			return name.Var, name.Span, true
		}
	}
	return 0, at, false
}

// Occurrence is a literal in the text.
type Occurrence struct {
	Span    dimacs.Span
	Negated bool
}

const maxOccurrences = 20_000

// Occurrences returns a variable's literals. Of very many, it returns those
// nearest to an offset.
func Occurrences(file *dimacs.File, v cnf.Var, near int) []Occurrence {
	var all []Occurrence
	after := 0
	for c, k := range file.Occurrences(v) {
		at := c.LitSpan(k)
		if at.Start > near {
			after++
		}
		if len(all) == maxOccurrences {
			if after > maxOccurrences/2 {
				break
			}
			all = all[1:]
		}
		all = append(all, Occurrence{at, c.Lits[k] < 0})
	}
	return all
}
