package hover

import (
	"fmt"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// describeLiteral describes a literal of a clause. status is what the solver has
// settled about its variable, and matrix is nil when there is no clause or no formula.
func describeLiteral(f facts, m markup.Markup, c dimacs.Clause, l cnf.Lit, status query.Status, matrix *Depleted) string {
	h := literalHover{facts: f, Markup: m, clause: c, lit: l}
	h.countOccurrences()
	h.role = matrix.roleOf(c.Index, h.lit)
	intro := markup.Paragraphs(m.Lines(h.headline(status), h.details(status)), f.Reason)
	if matrix == nil {
		return intro
	}
	return markup.Paragraphs(intro, h.matrixPart(matrix, status))
}

type literalHover struct {
	facts
	markup.Markup
	clause dimacs.Clause
	lit    cnf.Lit
	role   role

	positive, negative int
	inXOR              bool
	unit               int   // the line of a unit clause on the variable, or 0
	clashes            int   // other clauses that hold the complement
	clashLines         []int // the lines of the first few
}

// maxLines is how many lines a sentence lists.
const maxLines = 6

func (h *literalHover) countOccurrences() {
	lastClash := -1
	for c, k := range h.File.Occurrences(h.lit.Var()) {
		if c.Lits[k] > 0 {
			h.positive++
		} else {
			h.negative++
		}
		h.inXOR = h.inXOR || c.XOR
		if len(c.Lits) == 1 && h.unit == 0 {
			h.unit = phrase.Line(h.File, c.Index)
		}
		if c.Lits[k] == -h.lit && !c.XOR && c.Index != h.clause.Index && c.Index != lastClash {
			if h.clashes++; h.clashes <= maxLines {
				h.clashLines = append(h.clashLines, h.File.LineOf(c.LitSpan(k).Start)+1)
			}
			lastClash = c.Index
		}
	}
}

func (h *literalHover) subject() string {
	subject := h.Bold(fmt.Sprint(h.lit))
	if name, ok := phrase.Name(h.File, h.lit); ok {
		subject += " (" + h.Verbatim(name) + ")"
	}
	return subject
}

// headline says the most useful thing that is known.
func (h *literalHover) headline(status query.Status) string {
	switch subject := h.subject(); {
	case h.blames(h.clause.Index):
		return subject + " is in a clause of the core: the formula has no solution."
	case h.Verdict == solvers.Unsat || h.role.refuted:
		return subject + " has no value: the formula has no solution."
	case h.role.forced && h.Verdict == solvers.Sat:
		return h.forced(h.role.value, "as the matrix below proves")
	case h.role.forced:
		return h.forced(h.role.value, "if there is one, as the matrix below proves")
	case status.Forced():
		return h.forced((status == query.AlwaysTrue) == (h.lit > 0), "as the solver proves")
	case h.WhatIf != nil:
		return h.whatIfHeadline(subject, status)
	case status == query.Free:
		const either = " can be true or false: the solver found a solution with each."
		if name, named := h.variable(); named {
			return h.Bold(name+" is free") + ". So " + h.afterVariable() + either
		}
		return subject + either
	case h.True != nil:
		return fmt.Sprintf("%s is not settled yet: so far only solutions that make it %t are known.", subject, h.True(h.lit))
	default:
		return subject + ": nothing is proved about its value yet."
	}
}

// forced says what holds of the variable, and then that the literal has a value in every solution.
func (h *literalHover) forced(value bool, proof string) string {
	claim := fmt.Sprintf("%s is %s, %s.", h.afterVariable(), h.Bold(fmt.Sprintf("%t in every solution", value)), proof)
	switch name, named := h.variable(); {
	case named && value == (h.lit > 0):
		return h.Bold(name+" is always on") + ": every solution has it. So " + claim
	case named:
		return h.Bold(name+" is dead") + ": no solution has it. So " + claim
	case h.lit < 0:
		return h.Bold(fmt.Sprintf("Variable %d is always %t", h.lit.Var(), !value)) + ". So " + claim
	}
	return claim
}

func (h *literalHover) variable() (name string, named bool) {
	name, named = phrase.Name(h.File, cnf.Lit(h.lit.Var()))
	return h.Verbatim(name), named
}

// afterVariable is the subject of a sentence that follows one about the variable.
func (h *literalHover) afterVariable() string {
	if h.lit > 0 {
		return h.Bold(fmt.Sprint(h.lit))
	}
	return h.subject()
}

func (h *literalHover) details(status query.Status) string {
	parts := []string{fmt.Sprintf("Variable %d: %v positive, %s", h.lit.Var(), solvers.Number(h.positive), plural.Count(h.negative, "negative occurrence"))}
	if (h.positive == 0) != (h.negative == 0) && !h.inXOR {
		parts = append(parts, "pure")
	}
	if h.unit > 0 {
		parts = append(parts, "unit on line "+h.Line(h.unit))
	}
	if h.True != nil && !status.Forced() && !h.role.forced {
		parts = append(parts, fmt.Sprintf("%d is %t in %s", h.lit, h.True(h.lit), h.Solution))
	}
	return strings.Join(parts, " · ")
}
