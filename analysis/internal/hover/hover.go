// Package hover words what is known about a literal, a clause or a whole file.
//
// It says "true in every solution" and "false in every solution" of the hovered
// literal alone, and only with a proof, whose source it names.
package hover

import (
	"fmt"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// facts are what the solver knows about a file.
type facts struct {
	File    *dimacs.File
	Verdict solvers.Verdict
	// True gives a literal's value in the current solution. It is nil when there is none.
	True func(cnf.Lit) bool
	// Solution is what to call that solution.
	Solution string
	// WhatIf is nil unless there are assumptions, and the file may have a solution.
	WhatIf *whatIf
	// Core lists the clauses to blame, ascending.
	Core []int
	// Reason says why the hovered variable is forced, if it is.
	Reason string
}

func (f facts) blames(clause int) bool {
	_, found := slices.BinarySearch(f.Core, clause)
	return found
}

// describeClause reads a clause as an implication.
func describeClause(f facts, m markup.Markup, c dimacs.Clause) string {
	var ifs, thens []cnf.Lit
	normal, tautology := c.Lits.Normalize(nil)
	for _, l := range normal {
		if l < 0 {
			ifs = append(ifs, -l)
		} else {
			thens = append(thens, l)
		}
	}
	join := func(lits []cnf.Lit, connective string) string {
		return m.Verbatim(phrase.Join(f.File, lits, connective))
	}
	var reading string
	switch {
	case c.XOR:
		reading = "An odd number of these are true: " + join(c.Lits, "⊕")
	case len(normal) == 0:
		reading = "The empty clause: nothing satisfies it"
	case len(normal) == 1:
		reading = fmt.Sprintf("%s must be %t", join(slices.Concat(ifs, thens), ""), len(ifs) == 0)
	case len(ifs) == 0:
		reading = "If " + join([]cnf.Lit{-thens[0]}, "") + " then " + join(thens[1:], "∨") + ": at least one is true"
	case len(thens) == 0:
		reading = "If " + join(ifs[:len(ifs)-1], "∧") + " then " + join([]cnf.Lit{-ifs[len(ifs)-1]}, "") + ": not all are true"
	default:
		reading = "If " + join(ifs, "∧") + " then " + join(thens, "∨")
	}

	about := fmt.Sprintf("Clause %v of %v", solvers.Number(c.Index+1), solvers.Number(f.File.NumClauses()))
	switch {
	case tautology && !c.XOR:
		about += " · a tautology, so it demands nothing"
	case f.blames(c.Index):
		about += " · in the unsatisfiable core"
	case f.True != nil && !c.XOR:
		about += " · " + f.Solution + " satisfies it with " + join(slices.DeleteFunc(normal, func(l cnf.Lit) bool { return !f.True(l) }), "∧")
	}
	return markup.Paragraphs(reading, about)
}

// describeFile gives the verdict, the file's statistics, a remark if there is one,
// and the table of engines.
func describeFile(file *dimacs.File, m markup.Markup, verdict string, notes []string, remark string, engines [][2]string) string {
	var units, binary, ternary, longer, xors, longest int
	for c := range file.Clauses() {
		longest = max(longest, len(c.Lits))
		switch n := len(c.Lits); {
		case c.XOR:
			xors++
		case n == 1:
			units++
		case n == 2:
			binary++
		case n == 3:
			ternary++
		case n > 3:
			longer++
		}
	}
	size := plural.Count(file.NumVars(), "variable")
	if named := file.Names().Len(); named > 0 {
		size += fmt.Sprintf(" (%v named)", solvers.Number(named))
	}
	size += ", " + plural.Count(file.NumClauses(), "clause") + ", " + plural.Count(file.NumLits(), "literal")
	if file.NumVars() > 0 {
		size += fmt.Sprintf(" · %.2f clauses a variable", float64(file.NumClauses())/float64(file.NumVars()))
	}
	lines := []string{m.Bold(m.Text(verdict))}
	for _, note := range notes {
		lines = append(lines, m.Text(note))
	}
	lines = append(lines, size)

	var kinds []string
	for i, n := range []int{units, binary, ternary, longer, xors} {
		if n > 0 {
			kinds = append(kinds, fmt.Sprintf("%v %s", solvers.Number(n), [...]string{"unit", "binary", "ternary", "longer", "XOR"}[i]))
		}
	}
	if len(kinds) > 0 {
		lines = append(lines, fmt.Sprintf("Clauses: %s; the longest has %s", phrase.List(kinds), plural.Count(longest, "literal")))
	}
	if remark != "" {
		lines = append(lines, remark)
	}
	if len(engines) == 0 {
		return m.Lines(lines...)
	}
	return markup.Paragraphs(m.Lines(lines...), m.Table([2]string{"Engine", "Result"}, engines))
}
