package hover

import (
	"fmt"
	"slices"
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
	intro := markup.Paragraphs(m.Lines(h.headline(status), h.details()), f.Reason)
	if matrix == nil {
		return intro
	}
	return markup.Paragraphs(intro, h.matrixPart(matrix))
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

const maxClashLines = 6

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
			if h.clashes++; h.clashes <= maxClashLines {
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
		return fmt.Sprintf("%s is %s, as depletion proves.", subject, h.always(h.role.value))
	case h.role.forced:
		return fmt.Sprintf("%s is %s, if there is one, as depletion proves.", subject, h.always(h.role.value))
	case status == query.AlwaysTrue || status == query.AlwaysFalse:
		return fmt.Sprintf("%s is %s, as the solver proves.", subject, h.always((status == query.AlwaysTrue) == (h.lit > 0)))
	case h.WhatIf != nil:
		return h.whatIfHeadline(subject, status)
	case status == query.Free:
		return subject + " can be true or false: the solver found a solution with each."
	case h.True != nil:
		return fmt.Sprintf("%s is not settled yet: so far only solutions that make it %t are known.", subject, h.True(h.lit))
	default:
		return subject + ": nothing is proved about its value yet."
	}
}

func (h *literalHover) always(value bool) string {
	return h.Bold(fmt.Sprintf("%t in every solution", value))
}

func (h *literalHover) details() string {
	parts := []string{fmt.Sprintf("Variable %d: %v positive, %s", h.lit.Var(), solvers.Number(h.positive), plural.Count(h.negative, "negative occurrence"))}
	if (h.positive == 0) != (h.negative == 0) && !h.inXOR {
		parts = append(parts, "pure")
	}
	if h.unit > 0 {
		parts = append(parts, "unit on line "+h.Line(h.unit))
	}
	if h.True != nil {
		parts = append(parts, fmt.Sprintf("%d is %t in %s", h.lit, h.True(h.lit), h.Solution))
	}
	return strings.Join(parts, " · ")
}

// matrixPart is one paragraph, since VS Code's hover has room for about 12 lines.
func (h *literalHover) matrixPart(d *Depleted) string {
	heading := h.Bold("Compatibility matrix")
	switch {
	case h.clause.XOR:
		return heading + ": an XOR line has no rows in it."
	case d.matrix == nil:
		return h.Lines(heading+": "+h.lexicographicRow(), "The clause is too long to deplete.")
	case d.partial:
		heading += fmt.Sprintf(" of the %s around this one", plural.Count(len(d.clauses)-1, "clause"))
	}
	if d.stopped {
		heading += " (depletion stopped early)"
	}
	lines := []string{heading + ": " + h.lexicographicRow(), h.rows(d) + " " + h.conclusion(d)}
	if box, ok := h.box(d); ok {
		lines = append(lines, box)
	}
	return h.Lines(lines...)
}

func (h *literalHover) lexicographicRow() string {
	if h.clashes == 0 {
		return fmt.Sprintf("its lexicographic row has no clash, as no other clause holds %d.", -h.lit)
	}
	var lines []string
	for _, n := range slices.Compact(h.clashLines) {
		lines = append(lines, h.Line(n))
	}
	where := "line "
	if len(lines) > 1 {
		where = "lines "
	}
	if more := h.clashes - maxClashLines; more > 0 {
		lines = append(lines, fmt.Sprintf("%v more", solvers.Number(more)))
	}
	return fmt.Sprintf("its lexicographic row clashes with %d on %s%s.", -h.lit, where, phrase.List(lines))
}

// rows names the clause's rows that make the literal true, and those that survive.
func (h *literalHover) rows(d *Depleted) string {
	r := h.role
	if !r.tabulated {
		fate := "survives"
		if len(r.surviving) == 0 {
			fate = "is depleted"
		}
		return "The clause is long, so its rows are its literals; this one " + fate + "."
	}
	rows := d.matrix.Rows(r.clause)
	list := func(indices []int) string {
		if len(indices) > 4 {
			return fmt.Sprint(len(indices))
		}
		var labels []string
		for _, a := range indices {
			labels = append(labels, rowLabel(rows[a]))
		}
		return h.Verbatim(strings.Join(labels, " "))
	}
	text := fmt.Sprintf("Of the truth-table rows over %s, %s %s it true; ", h.Verbatim(rowVars(rows[0])), list(r.making), plural.Verb(len(r.making), "make"))
	switch n := len(r.surviving); {
	case n == 0:
		return text + "none survives depletion."
	case n == 1 && len(r.making) == 1:
		return text + "it survives depletion."
	case n == len(r.making):
		return text + "all survive depletion."
	default:
		return text + list(r.surviving) + " " + plural.Verb(n, "survive") + " depletion."
	}
}

func (h *literalHover) conclusion(d *Depleted) string {
	switch r := h.role; {
	case r.refuted:
		i, j, _ := d.matrix.Refuted()
		first, second := phrase.Line(h.File, d.clauses[i]), phrase.Line(h.File, d.clauses[j])
		return fmt.Sprintf("The box of lines %s and %s emptied, which proves that there is no solution.", h.Line(first), h.Line(second))
	case r.forced && r.value:
		return "No other row does, so no solution makes it false."
	case r.forced:
		return "So no solution makes it true."
	case h.Verdict == solvers.Unsat:
		return "Depletion finds no contradiction here; the solver did."
	default:
		return "That leaves it open."
	}
}

// rowLabel gives a truth-table row as "101".
func rowLabel(row []cnf.Lit) string {
	label := make([]byte, len(row))
	for i, l := range row {
		label[i] = '0'
		if l > 0 {
			label[i] = '1'
		}
	}
	return string(label)
}

func rowVars(row []cnf.Lit) string {
	vars := make([]string, len(row))
	for i, l := range row {
		vars[i] = fmt.Sprint(l.Var())
	}
	return strings.Join(vars, " ")
}
