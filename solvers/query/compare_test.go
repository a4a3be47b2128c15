package query

import (
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// seededVersions returns two problems, and the variables that are to be compared.
func seededVersions(seed int) (before, after Problem, compared []cnf.Var) {
	before.Formula, after.Formula = cnftest.Versions(seed, 7)
	r := cnftest.Rand(seed + 1)
	for k, p := range []*Problem{&before, &after} {
		p.Assumptions = cnftest.RandomClause(r, p.Formula.NumVars, r.IntN(8)/7)
		p.Projected, p.Shown = r.IntN(4) > 0, cnftest.SomeVars(seed+k*(r.IntN(4)/3), p.Formula)
	}
	if before.Projected && after.Projected {
		return before, after, slices.Concat(before.Shown, after.Shown)
	}
	return before, after, cnftest.Vars(before.Formula.NumVars)
}

func checkDifference(t *testing.T, seed int, d *Difference, own, other Problem, compared []cnf.Var) {
	t.Helper()
	ownFormula, otherFormula := must(own.assumed()), must(other.assumed())
	if !cnftest.Satisfies(ownFormula, d.Solution) || cnftest.SolutionsOn(otherFormula, compared)[cnftest.Bits(d.Solution, compared)] {
		t.Fatalf("seed %d: %v is no difference", seed, d.Solution)
	}
	// The blame, and the clauses that both have, rule out the cause.
	rejecting := other.Formula.Subset(d.Blame.Clauses)
	for _, l := range slices.Concat(d.Cause, d.Blame.Assumptions) {
		rejecting.Add(l)
	}
	if own.Projected && other.Projected {
		for i := range otherFormula.Len() {
			if clause := otherFormula.Subset([]int{i}); cnftest.SolutionsOn(ownFormula, cnftest.Vars(clause.NumVars)).Within(cnftest.SolutionsOn(clause, cnftest.Vars(clause.NumVars))) {
				if otherFormula.IsXOR(i) {
					rejecting.AddXOR(clause.Clause(0)...)
				} else {
					rejecting.Add(clause.Clause(0)...)
				}
			}
		}
	} else if len(d.Blame.Clauses)+len(d.Blame.Assumptions) != 1 {
		t.Fatalf("seed %d: blames %v", seed, d.Blame)
	}
	if cnftest.Satisfiable(rejecting) || slices.ContainsFunc(d.Cause, func(l cnf.Lit) bool { return !d.Solution.True(l) || !slices.Contains(compared, l.Var()) }) {
		t.Fatalf("seed %d: %v and %v do not explain %v", seed, d.Blame, d.Cause, d.Solution)
	}
}

func TestCompareAgainstBruteForce(t *testing.T) {
	seen := map[Relation]int{}
	for seed := range 3000 {
		before, after, compared := seededVersions(seed)
		was, is := cnftest.SolutionsOn(must(before.assumed()), compared), cnftest.SolutionsOn(must(after.assumed()), compared)
		c := must(Compare(t.Context(), before, after, defaults))
		if want := is.RelationTo(was); c.Relation.String() != want || (c.Lost == nil) != was.Within(is) || (c.Gained == nil) != is.Within(was) {
			t.Fatalf("seed %d: got %+v, want %s", seed, c, want)
		}
		if seen[c.Relation]++; c.Lost != nil {
			checkDifference(t, seed, c.Lost, before, after, compared)
		}
		if c.Gained != nil {
			checkDifference(t, seed, c.Gained, after, before, compared)
		}
	}
	if len(seen) != 4 {
		t.Errorf("saw only %v", seen)
	}
}

func TestAnInterruptedComparisonNeverGuesses(t *testing.T) {
	undecided := 0
	for seed := range 1000 {
		before, after, _ := seededVersions(seed)
		want := must(Compare(t.Context(), before, after, defaults)).Relation
		if got := must(Compare(cnftest.EndAfter(t, seed%12), before, after, defaults)).Relation; got == RelationUndecided {
			undecided++
		} else if got != want {
			t.Fatalf("seed %d: %v when interrupted, and else %v", seed, got, want)
		}
	}
	if undecided == 0 {
		t.Error("no comparison was interrupted")
	}
}

func TestSharedClausesNeedNoSearch(t *testing.T) {
	hard := cnftest.Pigeons(30)
	backwards := make([]int, hard.Len())
	for i := range backwards {
		backwards[i] = hard.Len() - 1 - i
	}
	if c := must(Compare(t.Context(), Problem{Formula: hard}, Problem{Formula: hard.Subset(backwards)}, defaults)); c.Relation != SameSolutions {
		t.Errorf("got %v", c.Relation)
	}
}

// atMost is Sinz's sequential counter over the variables 1 to 40. It counts
// them in the given direction, and numbers its own variables up or down.
func atMost(k int, fromLast, numberDown bool) Problem {
	const n = 40
	f := &cnf.Formula{}
	counted := func(i, j int) cnf.Lit { // more than j of the first i+1 are true
		if numberDown {
			return cnf.Lit(n + n*k - i*k - j)
		}
		return cnf.Lit(n + 1 + i*k + j)
	}
	for i := range n {
		x := cnf.Lit(i + 1)
		if fromLast {
			x = cnf.Lit(n - i)
		}
		f.Add(-x, counted(i, 0))
		for j := 0; j < k && i > 0; j++ {
			if f.Add(-counted(i-1, j), counted(i, j)); j+1 < k {
				f.Add(-x, -counted(i-1, j), counted(i, j+1))
			} else {
				f.Add(-x, -counted(i-1, j))
			}
		}
	}
	return Problem{Formula: f, Projected: true, Shown: cnftest.Vars(n)}
}

// There are over 4 million solutions, so that no search gets through them one by one.
func TestCompareEncodings(t *testing.T) {
	for _, c := range []struct {
		after Problem
		want  Relation
	}{{atMost(6, true, false), SameSolutions}, {atMost(6, true, true), SameSolutions}, {atMost(5, true, true), FewerSolutions}} {
		if got := must(Compare(t.Context(), atMost(6, false, false), c.after, defaults)); got.Relation != c.want {
			t.Errorf("got %v, want %v", got.Relation, c.want)
		}
	}
}

func TestCompareKeepsToTheMemoryBudget(t *testing.T) {
	c := must(Compare(t.Context(), atMost(6, false, false), atMost(6, true, false), solvers.Options{Memory: 1 << 12}))
	if c.Relation != RelationUndecided {
		t.Errorf("got %v", c.Relation)
	}
}
