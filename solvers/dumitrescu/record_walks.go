package dumitrescu

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// variables is a point with a coordinate for each variable in use.
func (a *assignment) variables(value func(cnf.Var) any) coordinates {
	return coordinates{len(a.used), func(i int) any { return a.used[i] }, func(i int) any { return value(a.used[i]) }}
}

func (a *assignment) clauseText(i int32) worksheet.Text {
	return worksheet.Textf("%v %v", worksheet.Logic.Clause(a.clause(i)), a.log.where(i))
}

func (w *schoeningWalk) explain(r *record) []any {
	r.Section("The walk")
	r.Say("It starts at a random assignment. Each step picks a false clause at random, and flips one of its variables at random (section 1). After %v steps it starts again.",
		worksheet.Mathf("3n = %v", solvers.Number(3*len(w.used))))
	return []any{"False clause", "Flip"}
}

func (w *schoeningWalk) point() coordinates {
	return w.variables(func(v cnf.Var) any { return count(w.model[v]) })
}

func (w *schoeningWalk) recordStep(clause int32, l cnf.Lit) {
	w.log.step(w.clauseText(clause), worksheet.Mathf("%v: %d → %d", l.Var(), count(l < 0), count(l > 0)))
}

func (w *valuationWalk) explain(r *record) []any {
	r.Section("Truth valuations")
	r.Say("Each variable has a valuation from 0 to 1, in steps of %v. A clause's follows from its literals' (definition 3):", worksheet.Mathf("1/M = 1/%d", w.m))
	r.Display("v(¬x) = 1 - v(x)")
	r.Display("v(x ∨ y) = v(x) + v(y) - v(x) v(y)")
	if w.m%2 == 0 {
		r.Say("Every variable starts at 1/2, which rounds to a random truth value at first, and later to the last one.")
	} else {
		r.Say("Every variable starts at a random even multiple of 1/%d, the class S0 of proposition 5.", w.m)
	}
	r.Section("The walk")
	r.Say("Each step takes a clause of minimal valuation, and moves one of its variables up or down at random; from 0 and from 1 there is only one way. After %v steps it starts again.",
		worksheet.Mathf("4n²M² = %.0f", w.stepsFromAStart()))
	r.Say("The last column counts the clauses that are false with each valuation rounded. The walk ends when there is none.")
	return []any{"Minimal clause", "Its valuation", "Move"}
}

func (w *valuationWalk) fraction(level int32) string {
	return big.NewRat(int64(level), int64(w.m)).RatString()
}

func (w *valuationWalk) point() coordinates {
	return w.variables(func(v cnf.Var) any { return w.fraction(w.level[v]) })
}

// recordStep gives the valuation that the clause had before v moved.
func (w *valuationWalk) recordStep(clause int32, v cnf.Var, from int32) {
	to := w.level[v]
	w.level[v] = from
	valuation := w.valuationOf(w.clause(clause))
	w.level[v] = to
	w.log.step(w.clauseText(clause), valuation, worksheet.Mathf("%v: %s → %s", v, w.fraction(from), w.fraction(to)))
}

// valuationOf writes a fraction where that is short, and else a decimal.
func (w *valuationWalk) valuationOf(c cnf.Clause) string {
	falsity := 1.0
	for _, l := range c {
		falsity *= float64(w.m-w.levelOf(l)) / float64(w.m)
	}
	if denominator := math.Pow(float64(w.m), float64(len(c))); denominator < 1e5 {
		return big.NewRat(int64(math.Round((1-falsity)*denominator)), int64(denominator)).RatString()
	}
	return fmt.Sprintf("%.3f", 1-falsity)
}
