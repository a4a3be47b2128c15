package gubin

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/internal/depletion"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// record writes a run on a worksheet, in the paper's notation: clauses c1, c2
// and so on, and boxes C1,2. It is nil when there is no sheet.
type record struct {
	*Matrix
	sheet      *worksheet.Sheet
	formula    *cnf.Formula
	triangular bool

	passes  int // that are on the sheet
	steps   []*step
	byKey   map[stepKey]*step
	cleared bool
	lastRow depletion.Row // that lost a cell
}

// newRecord writes the rows and the matrix, and returns a context under which
// depletion is recorded.
func newRecord(ctx context.Context, e Engine, f *cnf.Formula, m *Matrix) (*record, context.Context) {
	sheet := worksheet.From(ctx)
	if sheet == nil {
		return nil, ctx
	}
	r := &record{Matrix: m, sheet: sheet, formula: f, triangular: e.Triangular, byKey: map[stepKey]*step{}}
	r.writeRows(e.Form)
	sheet.Section("The compatibility matrix")
	sheet.Say("A cell is 1 when its two rows do not contradict each other. The cells of the clauses %v and %v form the box %v, and a clause's box with itself is diagonal.",
		worksheet.Mathf("ci"), worksheet.Mathf("cj"), worksheet.Mathf("Ci,j"))
	r.writeMatrix()
	r.explainDepletion()
	return r, depletion.With(ctx, r.observe)
}

func clauseName(i int) worksheet.Text { return worksheet.Mathf("c%d", i+1) }

func boxName(i, j int) worksheet.Text { return worksheet.Mathf("C%d,%d", i+1, j+1) }

// rowValue gives a row as its literal, or as its line of the truth table.
func (r *record) rowValue(row depletion.Row) any {
	lits := r.Rows(row.Clause)[row.Index]
	if !r.tabulated[row.Clause] {
		return lits[0]
	}
	digits := ""
	for _, l := range lits {
		digits += strconv.Itoa(worksheet.Bit(l > 0))
	}
	return digits
}

func (r *record) rowName(row depletion.Row) worksheet.Text {
	return worksheet.Mathf("%v:%v", clauseName(row.Clause), r.rowValue(row))
}

func (r *record) writeRows(form Form) {
	r.sheet.Section("The rows")
	if form == Lexicographic {
		r.sheet.Say("A row is a way to satisfy a clause: here, one of its literals (section 4).")
	} else {
		r.sheet.Say("A row is a way to satisfy a clause: a line of its truth table that makes it true (section 1). The false line would give only zeros, and is left out.")
		if slices.Contains(r.tabulated, false) {
			r.sheet.Say("A clause of more than %d variables gets its literals as rows.", maxTabulated)
		}
	}
	r.sheet.Table("Clause", "Where", "Literals", "Rows")
	for i := 0; i < r.clauses() && r.sheet.Room(); i++ {
		rows := worksheet.JoinFunc(len(r.Rows(i)), " ", func(a int) any { return r.rowValue(depletion.Row{Clause: i, Index: a}) }).AsMath()
		if len(r.Rows(i)) == 0 {
			rows = worksheet.Textf("none")
		} else if r.tabulated[i] {
			first := r.Rows(i)[0]
			rows = worksheet.Textf("%v: %v", worksheet.JoinFunc(len(first), ", ", func(k int) any { return first[k].Var() }).AsMath(), rows)
		}
		r.sheet.Row(clauseName(i), solvers.Clauses{i}, worksheet.Logic.Clause(r.formula.Clause(i)), rows)
	}
}

// writeMatrix draws the cells as they are, if they fit in a section.
func (r *record) writeMatrix() {
	fits := r.size()+r.clauses() < worksheet.SectionRoom-2
	r.sheet.Say("It has %s and %s.", plural.Count(r.size(), "row"), plural.Count(r.Cells(), "true cell"))
	if !fits {
		r.sheet.Say("That is too large to print; %v draws it.", worksheet.Mathf("cnfls matrix"))
		return
	}
	for at := range r.size() {
		row := r.rowAt(at)
		var boxes, rules []string
		for j := range r.clauses() {
			var box []string
			for b := range r.Rows(j) {
				box = append(box, strconv.Itoa(worksheet.Bit(r.Survives(row.Clause, row.Index, j, b))))
			}
			boxes = append(boxes, strings.Join(box, " "))
			rules = append(rules, strings.Repeat("-", len(boxes[j])))
		}
		if at > 0 && row.Index == 0 {
			r.sheet.Display("%s", strings.Join(rules, "-+-"))
		}
		r.sheet.Display("%s   %v", strings.Join(boxes, " | "), r.rowName(row))
	}
}

func (r *record) explainDepletion() {
	r.sheet.Section("Depletion")
	r.sheet.Say("A cell is cleared when some third clause has no row that fits both of the cell's rows. No solution uses such a cell. Its mirror image goes with it, and is not listed.")
	if r.triangular {
		r.sheet.Say("The filter at the end of section 4 takes each three clauses, and depletes each of their three boxes by the other two, in place. A pass does that for all of them.")
		return
	}
	r.sheet.Say("That is formula 3.1, %v for every %v. A pass applies it in place, through one third clause %v after the other.",
		worksheet.Mathf("Ci,j = Ci,j ∧ Ci,k Ck,j"), worksheet.Mathf("k"), worksheet.Mathf("ck"))
}

// depleted closes the record of depletion, which err stopped unless it is nil.
func (r *record) depleted(err error) {
	if r == nil {
		return
	}
	r.writePasses(r.pass, err == nil)
	i, j, refuted := r.Refuted()
	switch {
	case refuted && i == j:
		r.sheet.Closing("The empty box")
		r.sheet.Say("The clause %v (%v) has no rows, so its boxes are empty from the start.", clauseName(i), solvers.Clauses{i})
	case refuted:
		r.sheet.Closing("The emptied box")
		r.sheet.Say("In pass %d the box %v (%v) has no true cell left. That is the paper's pattern of unsatisfiability: a solution would need a true cell in every box.",
			r.pass, boxName(i, j), solvers.Clauses{i, j})
		if k := r.lastRow.Clause; !r.triangular {
			r.sheet.Say("As %v has lost all its rows, %v is empty too.", clauseName(k), boxName(k, k))
		}
	case err == nil && r.cleared:
		r.sheet.Closing("The matrix after depletion")
		r.writeMatrix()
	}
}

// searched records the search for a grid, which found the model unless that is nil.
// An error says that it did not run to its end.
func (r *record) searched(g *gridSearch, model cnf.Model, err error) {
	if r == nil {
		return
	}
	r.sheet.Closing("The search for a solution grid")
	r.sheet.Say("No box is empty. The paper concludes \"satisfiable\" here, which does not follow. So a backtracking search, which is not in the paper, looks for a grid: one row of each clause, with a true cell for every two of them.")
	deadEnds := plural.Count(g.deadEnds, "dead end")
	if err != nil {
		r.sheet.Say("It was cut short after %s, without a grid. So there is no verdict.", deadEnds)
		return
	}
	if model == nil {
		r.sheet.Say("It ran to its end and found none, after %s. Only an emptied box counts as this method's proof, so there is no verdict.", deadEnds)
		return
	}
	r.sheet.Say("It found this one, after %s.", deadEnds)
	r.sheet.Table("Row", "Where", "Values", "How")
	for i := 0; i < r.clauses() && r.sheet.Room(); i++ {
		how := "follows from the solution"
		a := slices.IndexFunc(r.Rows(i), func(lits []cnf.Lit) bool {
			return !slices.ContainsFunc(lits, func(l cnf.Lit) bool { return !model.True(l) })
		})
		if k := slices.IndexFunc(g.chosen, func(at int) bool { return r.owner[at] == i }); k >= 0 {
			a, how = r.rowAt(g.chosen[k]).Index, "choice "+strconv.Itoa(k+1)
		}
		r.sheet.Row(r.rowName(depletion.Row{Clause: i, Index: a}), solvers.Clauses{i}, worksheet.Assignment(r.Rows(i)[a]), how)
	}
}
