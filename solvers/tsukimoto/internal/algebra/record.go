package algebra

import (
	"fmt"
	"math"

	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func newVariable(x int) string { return fmt.Sprint("X", x+1) }

// Record writes the relaxed formula and its factors, as examples 2 and 11 do. The form is that of f.
func (form *Form) Record(sheet *worksheet.Sheet, f *cnf.Formula) {
	sheet.Table("Where", "Clause", "Relaxed")
	for i, c := range form.clauses {
		relaxed := worksheet.JoinFunc(len(c), " ∨ ", func(k int) any { return newVariable(c[k]) })
		sheet.Row(solvers.Clauses{i}, worksheet.Logic.Clause(f.Clause(i)), worksheet.Mathf("(%v)", relaxed))
	}
	sheet.Table("Variable", "Its IOR", "Which means")
	for i, ior := range form.iors {
		sheet.Row(form.old[i], iorName(ior), worksheet.Mathf("(%v) ∨ (%v)", iorPart(ior, " ∧ ", false), iorPart(ior, " ∧ ", true)))
	}

	sheet.Section("The factors")
	sheet.Say("With true = 1 and false = -1, each clause and each IOR becomes a factor (theorem 5). In an IOR, %v stands for %v, so that a square becomes 1 by plain algebra (theorem 13).",
		worksheet.Mathf("1/X"), worksheet.Mathf("X"))
	sheet.Display("f = (the product of these factors) / 2^%d - 1", 2*form.n-1)
	sheet.Table("Of", "Factor")
	for i, c := range form.clauses {
		sheet.Row(solvers.Clauses{i}, clauseFactor(c))
	}
	for _, ior := range form.iors {
		sheet.Row(iorName(ior), worksheet.Mathf("%v + %v", iorProduct(ior, false), iorProduct(ior, true)))
	}
}

func iorName(ior []occurrence) worksheet.Text {
	return worksheet.Mathf("IOR(%v)", iorPart(ior, ", ", false))
}

// iorPart lists the literals of the former or the latter part.
func iorPart(ior []occurrence, separator string, latter bool) worksheet.Text {
	return worksheet.JoinFunc(len(ior), separator, func(k int) any {
		if ior[k].negative != latter {
			return "¬" + newVariable(ior[k].x)
		}
		return newVariable(ior[k].x)
	})
}

func iorProduct(ior []occurrence, latter bool) worksheet.Text {
	return worksheet.JoinFunc(len(ior), "", func(k int) any {
		if ior[k].negative != latter {
			return "(-1/" + newVariable(ior[k].x) + " + 1)"
		}
		return "(1/" + newVariable(ior[k].x) + " + 1)"
	})
}

// clauseFactor writes 2^k - (1-x)...(1-x) with the paper's signs.
func clauseFactor(c []int) worksheet.Text {
	if len(c) == 0 {
		return worksheet.Mathf("0")
	}
	sign := ""
	if len(c)%2 == 0 {
		sign = "-"
	}
	product := worksheet.JoinFunc(len(c), "", func(k int) any { return "(" + newVariable(c[k]) + " - 1)" })
	return worksheet.Mathf("%s%v + %.0f", sign, product, math.Ldexp(1, len(c)))
}
