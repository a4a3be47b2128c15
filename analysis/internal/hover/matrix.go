package hover

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query"
)

// maxSpelled is how many surviving rows a sentence spells out.
const maxSpelled = 3

// matrixPart tells a reader who does not know Gubin's matrix what it says about the literal.
func (h *literalHover) matrixPart(d *Depleted, status query.Status) string {
	heading := h.Bold("Compatibility matrix")
	switch {
	case h.clause.XOR:
		return heading + ": an XOR line has no rows in it."
	case d.matrix == nil:
		return h.Lines(heading+": this clause is too long to work it out here.", h.clashesWith())
	case d.partial:
		heading += fmt.Sprintf(" of the %s around this one", plural.Count(len(d.clauses)-1, "clause"))
	}
	heading += ": a row is one way to satisfy a clause"
	if !h.role.tabulated {
		heading += ", in this long one a single literal"
	}
	heading += ". Depletion strikes out rows that cannot fit the other clauses."
	if d.stopped {
		heading += " It stopped early."
	}

	r := h.role
	if r.refuted {
		return markup.Paragraphs(h.Lines(heading, h.refutation(d), h.clashesWith()), h.box(d, nil))
	}
	if h.Verdict == solvers.Unsat || status.Forced() && !r.forced {
		return h.Lines(heading, h.survivors(d)+" Here depletion proves less than the solver.", h.clashesWith())
	}
	culprits, explained := d.culprits(r)
	finding := strings.TrimSpace(h.survivors(d) + " " + h.conclusion() + " " + h.ruledOut(d, culprits, explained))
	return markup.Paragraphs(h.Lines(heading, finding, h.clashesWith()), h.box(d, culprits))
}

func (h *literalHover) refutation(d *Depleted) string {
	i, j, _ := d.matrix.Refuted()
	first, second := h.Line(phrase.Line(h.File, d.clauses[i])), h.Line(phrase.Line(h.File, d.clauses[j]))
	cause := fmt.Sprintf("the clauses on lines %s and %s have no rows left that fit together", first, second)
	if i == j {
		cause = fmt.Sprintf("the clause on line %s has no row", first)
	}
	return "No row survives: " + cause + ", which proves that there is no solution."
}

// survivors says how many of the clause's rows survive, and which if they are few.
func (h *literalHover) survivors(d *Depleted) string {
	r, rows := h.role, d.matrix.Rows(h.role.clause)
	alive := len(rows) - len(r.struck)
	switch {
	case len(rows) == 1:
		return "This clause has one row, " + h.Verbatim(phrase.Join(h.File, rows[0], "∧")) + "."
	case len(r.struck) == 0:
		return fmt.Sprintf("All %d rows of this clause survive.", len(rows))
	}
	text := fmt.Sprintf("Of this clause's %d rows, %d %s", len(rows), alive, plural.Verb(alive, "survive"))
	if alive > maxSpelled || alive == 0 {
		return text + "."
	}
	var spelled []string
	for a, row := range rows {
		if !slices.Contains(r.struck, a) {
			spelled = append(spelled, h.Verbatim(phrase.Join(h.File, row, "∧")))
		}
	}
	return text + ": " + phrase.List(spelled) + "."
}

// conclusion says what the surviving rows prove about the literal.
func (h *literalHover) conclusion() string {
	literal := h.Verbatim(phrase.Literal(h.File, h.lit))
	switch r := h.role; {
	case r.forced && r.value:
		return "Each row that is left has " + literal + ", so every solution has it too."
	case r.forced:
		return "No row that is left has " + literal + ", so no solution has it either."
	default:
		return "Rows with and without " + literal + " are left, so the matrix forces neither value."
	}
}

// ruledOut names the clauses that rule out so many of the rows that are struck out.
func (h *literalHover) ruledOut(d *Depleted, culprits []int, explained int) string {
	struck := len(h.role.struck)
	others := fmt.Sprintf("the other %d rows", struck)
	if struck == 1 {
		others = "the other row"
	}
	switch {
	case struck == 0:
		return ""
	case explained == 0:
		return "It takes several clauses together to rule out " + others + "."
	case explained < struck:
		others = fmt.Sprintf("%d of %s", explained, others)
	}
	var lines []int
	for _, j := range culprits[:min(len(culprits), maxLines)] {
		lines = append(lines, phrase.Line(h.File, d.clauses[j]))
	}
	if len(culprits) == 1 {
		return fmt.Sprintf("Line %s (%s) rules out %s.", h.Line(lines[0]), h.Verbatim(phrase.Clause(h.File, h.File.Clause(d.clauses[culprits[0]]))), others)
	}
	return fmt.Sprintf("The clauses on %s rule out %s.", h.lineList(lines, len(culprits)-len(lines)), others)
}

// clashesWith is the literal's row in the lexicographic form, where it clashes with its complement alone.
func (h *literalHover) clashesWith() string {
	literal, complement := h.Verbatim(phrase.Literal(h.File, h.lit)), h.Verbatim(phrase.Literal(h.File, -h.lit))
	if h.clashes == 0 {
		return fmt.Sprintf("%s clashes with nothing, as no other clause has %s.", literal, complement)
	}
	return fmt.Sprintf("%s clashes with %s on %s.", literal, complement, h.lineList(h.clashLines, h.clashes-len(h.clashLines)))
}

// lineList gives "line 3" or "lines 3, 5 and 2 more".
func (h *literalHover) lineList(lines []int, more int) string {
	var words []string
	for _, n := range slices.Compact(slices.Clone(lines)) {
		words = append(words, h.Line(n))
	}
	if more > 0 {
		words = append(words, fmt.Sprintf("%v more", solvers.Number(more)))
	}
	return plural.Noun(len(words), "line") + " " + phrase.List(words)
}
