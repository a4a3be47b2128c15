package tsukimoto

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/cnfls/cnfls/internal/dense"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/algebra"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/frequency"
)

// Up to maxWritten literals and clauses, the factors and the constant term are written out.
const maxWritten = 60

func isWritten(f *cnf.Formula) bool { return max(f.NumLits(), f.Len()) <= maxWritten }

func recordRelaxation(sheet *worksheet.Sheet, f *cnf.Formula) {
	if sheet == nil {
		return
	}
	sheet.Section("Identity relaxation")
	sheet.Say("Each literal gets a new variable of its own, %v and so on, so here %v. An identical OR (IOR) ties together those of one old variable (section 2). The relaxed formula is the conjunction of the clauses and the IORs, and has as many solutions as the old one.",
		worksheet.Mathf("X1, X2"), worksheet.Mathf("n = %v", solvers.Number(f.NumLits())))
	if isWritten(f) {
		algebra.Relax(f).Record(sheet, f)
	} else {
		sheet.Say("Its algebraic form has a factor for each clause and each IOR. Past %d literals they are not written out.", maxWritten)
	}
}

// recordFrequencies writes what table 5 has.
func recordFrequencies(sheet *worksheet.Sheet, g frequency.Grid) {
	if sheet == nil {
		return
	}
	n := len(g.Vectors)
	sheet.Section("The frequencies")
	sheet.Say("Each new variable becomes a wave in %s (section %d).", plural.Count(g.Dims, "variable"), map[int]int{1: 7, 2: 8, 4: 9}[g.Dims])
	exponent, heads := []string{}, []any{"j"}
	for d, letter := range "abcd"[:g.Dims] {
		exponent = append(exponent, fmt.Sprintf("z'(%cj) %c", letter, "xyzw"[d]))
		heads = append(heads, worksheet.Mathf("%cj", letter), worksheet.Mathf("z'(%cj)", letter))
	}
	sheet.Display("Xj ← exp(i(%s))", strings.Join(exponent, " + "))
	for d, point := range []string{"", "(1 + h)", "(1 + v)", "(1 + v + h)"}[:g.Dims] {
		if argument := fmt.Sprintf("%d + j", n*n); d == 0 {
			sheet.Display("aj = sin(%s)", argument)
		} else {
			sheet.Display("%cj = sin((%s)%s)", "abcd"[d], argument, point)
		}
	}
	if g.Dims > 1 {
		sheet.Display("h = π/%d", 2*(n*n+1))
	}
	if g.Dims > 2 {
		sheet.Display("v = 3π/%d", n*n+1)
	}
	sheet.Say("%v multiplies by %.0f and rounds away from zero. That is the first multiplier tried under which only the constant term has frequency zero. The paper's rule gives a larger one, and so a larger grid.",
		worksheet.Mathf("z'"), g.Multiplier)
	sheet.Table(heads...)
	for j, exact := range frequency.New(n, n*n, g.Dims).Vectors {
		row := []any{j + 1}
		for d := range g.Dims {
			row = append(row, fmt.Sprintf("%.3f", exact[d]), int(g.Vectors[j][d]))
		}
		sheet.Row(row...)
	}
}

func recordSum(sheet *worksheet.Sheet, f *cnf.Formula, g frequency.Grid, term *big.Rat, count *big.Int) {
	if sheet == nil {
		return
	}
	points := int64(g.Points())
	sheet.Section("The sum")
	sheet.Say("No term has a frequency above %d, so %v. Summed over the grid of %v points, every term of %v but the constant one cancels (theorem %d). The sum is taken exactly, with roots of unity in a prime field.",
		g.Side-1, worksheet.Mathf("l = %d", g.Side), solvers.Number(points), worksheet.Mathf("f"), map[int]int{1: 16, 2: 17, 4: 18}[g.Dims])
	sheet.Display("Sf = %s", new(big.Rat).Mul(term, big.NewRat(points, 1)).RatString())
	sheet.Display("C = Sf / %d^%d = %s", g.Side, g.Dims, term.RatString())

	sheet.Section("The count")
	sheet.Say("For %v solutions the constant term is %v (theorem 11).", worksheet.Mathf("k"), worksheet.Mathf("(2k - 2^n) / 2^n"))
	sheet.Display("k = (C + 1) 2^%d / 2 = %v", f.NumLits(), modelsInUse(f, count))
	recordCount(sheet, count)
}

// recordTermOfCount goes the other way: branching gives the count, and the
// constant term follows. That is nil if it is not written out.
func recordTermOfCount(sheet *worksheet.Sheet, f *cnf.Formula, count *big.Int, term *big.Rat) {
	if sheet == nil {
		return
	}
	k := short(modelsInUse(f, count))
	sheet.Closing("The count and the constant term")
	sheet.Say("Branching counted %v solutions over the variables in use. The constant term follows from that by theorem 11; it was not summed.", worksheet.Mathf("k = %s", k))
	value := ""
	if term != nil {
		value = " = " + term.RatString()
	} else if count.Sign() == 0 {
		value = " = -1"
	}
	sheet.Display("C = (2k - 2^%[1]d) / 2^%[1]d%s", f.NumLits(), value)
	recordCount(sheet, count)
}

func recordCount(sheet *worksheet.Sheet, count *big.Int) {
	if count.Sign() > 0 {
		sheet.Say("Any variable that is in no clause doubles %v. So the file has %v.", worksheet.Mathf("k"), solvers.Solutions{Count: count})
	}
}

// modelsInUse returns the paper's k, which leaves out the variables in no clause.
func modelsInUse(f *cnf.Formula, count *big.Int) *big.Int {
	used := dense.Used(work.NewMeter(context.Background()), f)
	return new(big.Int).Rsh(count, uint(f.NumVars-used.Len()))
}

// short writes a count in a few characters.
func short(n *big.Int) string {
	if n.BitLen() > 64 {
		return fmt.Sprintf("at least 2^%d", n.BitLen()-1)
	}
	return n.String()
}

// recordFixing writes that a literal was tried, with the constant term of the rest.
func recordFixing(sheet *worksheet.Sheet, tried cnf.Lit, term *big.Rat, kept cnf.Lit) {
	if !sheet.Room() {
		return
	}
	outcome := worksheet.Textf("a solution is left")
	if kept != tried {
		outcome = worksheet.Textf("none is left, and %v", worksheet.Assignment([]cnf.Lit{kept}))
	}
	sheet.Step("With %v the rest has %v, so %v.", worksheet.Assignment([]cnf.Lit{tried}), worksheet.Mathf("C = %s", term.RatString()), outcome)
}
