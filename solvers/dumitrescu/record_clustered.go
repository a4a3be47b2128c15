package dumitrescu

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
)

var subscripts = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")

// copyName gives copy x, or its negation, as its variable with an index.
func (c *clustered) copyName(x int32, positive bool) worksheet.Text {
	return worksheet.Mathf("%v%s", c.lits[x].Var().Lit(positive), subscripts.Replace(strconv.Itoa(int(c.log.nth[x]))))
}

// everyCopy is a point with a coordinate for each copy.
func (c *clustered) everyCopy(value func(x int) any) coordinates {
	return coordinates{len(c.lits), func(x int) any { return c.copyName(int32(x), true) }, value}
}

// explainClusters writes E*.
func (c *clustered) explainClusters(r *record) {
	r.nth = make([]int32, len(c.lits))
	copies := make([]int32, len(c.model))
	for x, l := range c.lits {
		copies[l.Var()]++
		r.nth[x] = copies[l.Var()]
	}
	r.Section("The clustered formula %v", worksheet.Mathf("E*"))
	r.Say("Each occurrence of a variable becomes a copy of its own (appendix A2).")
	r.Table("Where", "Clause", "With copies")
	for i := int32(0); int(i) < len(c.ends) && r.Room(); i++ {
		from, to := c.copies(i)
		renamed := worksheet.JoinFunc(int(to-from), " ∨ ", func(k int) any { return c.copyName(from+int32(k), c.lits[int(from)+k] > 0) })
		r.Row(r.where(i), worksheet.Logic.Clause(c.clause(i)), worksheet.Mathf("(%v)", renamed))
	}
	r.Section("Its rings")
	r.Say("A ring of clauses makes the copies of a variable equal. A copy's cluster is its own clause and its two clauses of the ring.")
	r.Table("Variable", "Ring")
	for x, l := range c.lits {
		if r.nth[x] > 1 || !r.Room() {
			continue
		}
		at := int32(x)
		ring := worksheet.JoinFunc(int(copies[l.Var()]), " ∧ ", func(int) any {
			at = c.next[at]
			return worksheet.Textf("(%v ∨ %v)", c.copyName(c.prev[at], true), c.copyName(at, false))
		}).AsMath()
		if copies[l.Var()] == 1 {
			ring = worksheet.Textf("none, for a single copy")
		}
		r.Row(l.Var(), ring)
	}
}

const roundingOfCopies = "The last column counts the file's clauses that are false when each variable is the rounded mean of its copies. The search ends when there is none."

func (c *climb) explain(r *record) []any {
	c.explainClusters(r)
	r.Section("The climb")
	r.Say("The copies start at random valuations from 0 to 1. With the others fixed, the valuation of a copy's cluster is a polynomial %v in its own, and each step moves one copy to where that is greatest. "+
		"The climb starts again when a sweep over all copies moves none by %v, or after %d sweeps.", worksheet.Mathf("f(t)"), minProgress, maxSweeps)
	r.Say(roundingOfCopies)
	return []any{worksheet.Mathf("f(t)"), "Move"}
}

func (c *climb) point() coordinates {
	return c.everyCopy(func(x int) any { return decimal(c.value[x]) })
}

func (c *climb) recordStep(x int32, f cubic, from float64) {
	c.log.step(worksheet.Mathf("%s", f.text()), worksheet.Mathf("%v: %s → %s", c.copyName(x, true), decimal(from), decimal(c.value[x])))
}

func decimal(x float64) string { return strconv.FormatFloat(math.Round(100*x)/100, 'f', -1, 64) }

func (f cubic) text() string {
	text := ""
	for i, power := range []string{"", "t", "t²", "t³"} {
		size := decimal(math.Abs(f[i]))
		switch {
		case size == "0":
			continue
		case size == "1" && i > 0:
			size = ""
		}
		if f[i] < 0 {
			text += " - " + size + power
		} else {
			text += " + " + size + power
		}
	}
	if rest, negative := strings.CutPrefix(text, " - "); negative {
		return "-" + rest
	}
	return cmp.Or(strings.TrimPrefix(text, " + "), "0")
}

func (s *sparrow) explain(r *record) []any {
	s.explainClusters(r)
	r.Section("The flips")
	r.Say("The copies start at random truth values. One whose cluster has a false clause may flip, and the flip is negative, null or positive by the sign of %v (appendix A4). "+
		"A negative one is drawn with probability %v, and the other two kinds share the rest. After %v steps the search starts again.",
		worksheet.Mathf("Δ = make - break"), worksheet.Mathf("α = %v", alpha), worksheet.Mathf("2m² = %.0f", s.stepsFromAStart()))
	r.Say(roundingOfCopies)
	return []any{"Negative, null, positive", "Drawn", "Flip"}
}

func (s *sparrow) point() coordinates {
	return s.everyCopy(func(x int) any { return count(s.value[x]) })
}

// recordStep comes after the flip, but before the flips are classified anew.
func (s *sparrow) recordStep(x int32, kind flipKind) {
	size := func(k flipKind) solvers.Number { return solvers.Number(len(s.flips[k].members)) }
	s.log.step(
		fmt.Sprintf("%v, %v, %v", size(negative), size(null), size(positive)), [...]string{"negative", "null", "positive"}[kind],
		worksheet.Mathf("%v: %d → %d", s.copyName(x, true), count(!s.value[x]), count(s.value[x])),
	)
}
