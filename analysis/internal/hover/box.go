package hover

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// A box that is drawn fits a hover: the 4 rows that make a literal of a ternary
// clause true, against the 7 rows of another.
const maxBoxRows, maxBoxColumns = 4, 7

// box draws the literal's rows in its most constraining box, before and after depletion.
func (h *literalHover) box(d *Depleted) (string, bool) {
	r := h.role
	other, ok := d.tightestBox(r)
	if !ok {
		return "", false
	}
	rows, columns := d.matrix.Rows(r.clause), d.matrix.Rows(other)
	label := func(tabulated bool, row []cnf.Lit) string {
		if tabulated {
			return rowLabel(row)
		}
		return fmt.Sprint(row[0])
	}
	var heads []string
	for _, column := range columns {
		heads = append(heads, label(d.matrix.Tabulated(other), column))
	}
	half := func(a int, cell func(i, a, j, b int) bool) string {
		var cells []string
		for b, head := range heads {
			mark := "·"
			if cell(r.clause, a, other, b) {
				mark = "■"
			}
			cells = append(cells, strings.Repeat(" ", len(head)/2)+mark+strings.Repeat(" ", (len(head)-1)/2))
		}
		return strings.Join(cells, " ")
	}

	shown := r.making[:min(len(r.making), maxBoxRows)]
	head := strings.Join(heads, " ")
	lines := []string{fmt.Sprintf("%-6s %s  %-5s %s", "before", head, "after", head)}
	for _, a := range shown {
		name := label(r.tabulated, rows[a])
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%6s %s  %5s %s", name, half(a, d.matrix.Compatible), name, half(a, d.matrix.Survives)), " "))
	}
	caption := "Most constraining box: with line " + h.Line(phrase.Line(h.File, d.clauses[other]))
	if d.matrix.Tabulated(other) {
		caption += ", columns over " + h.Verbatim(rowVars(columns[0]))
	}
	if len(shown) < len(r.making) {
		caption += fmt.Sprintf(", first %d rows", len(shown))
	}
	return caption + " (■ compatible)\n" + h.Block(lines), true
}

// tightestBox returns the clause that leaves the literal's rows the smallest
// share of true cells after depletion, and among equals, before. It looks at
// clauses that clash with one of those rows and are small enough to draw.
func (d *Depleted) tightestBox(r role) (clause int, ok bool) {
	if len(r.making) == 0 {
		return 0, false
	}
	best := []float64{2, 2}
	for j := range d.clauses {
		columns := len(d.matrix.Rows(j))
		if j == r.clause || columns == 0 || columns > maxBoxColumns {
			continue
		}
		var before, after float64
		for _, a := range r.making {
			for b := range columns {
				if d.matrix.Compatible(r.clause, a, j, b) {
					before++
				}
				if d.matrix.Survives(r.clause, a, j, b) {
					after++
				}
			}
		}
		cells := float64(len(r.making) * columns)
		if share := []float64{after / cells, before / cells}; before < cells && slices.Compare(share, best) < 0 {
			best, clause, ok = share, j, true
		}
	}
	return clause, ok
}
