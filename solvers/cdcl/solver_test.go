package cdcl

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func withUnits(f *cnf.Formula, units []cnf.Lit) *cnf.Formula {
	g := f.Subset(allClauses(f))
	for _, l := range units {
		g.Add(l)
	}
	return g
}

func allClauses(f *cnf.Formula) []int {
	all := make([]int, f.Len())
	for i := range all {
		all[i] = i
	}
	return all
}

// checkCall solves under assumptions, and checks the model or the failed set.
func checkCall(t *testing.T, seed int, s *Solver, f *cnf.Formula, assumptions []cnf.Lit, oracle func(*cnf.Formula) solvers.Verdict) solvers.Verdict {
	t.Helper()
	verdict := s.Solve(t.Context(), assumptions...)
	if verdict != solvers.Unsat {
		checkResult(t, seed, withUnits(f, assumptions), solvers.Result{Verdict: verdict, Model: s.Model()}, solvers.Sat)
		return verdict
	}
	for _, l := range s.Failed() {
		if !slices.Contains(assumptions, l) {
			t.Fatalf("seed %d: %d failed but was not assumed", seed, l)
		}
	}
	if oracle(withUnits(f, s.Failed())) != solvers.Unsat {
		t.Fatalf("seed %d: the failed set %v is satisfiable", seed, s.Failed())
	}
	return verdict
}

// nextAssumptions keeps a prefix. Repeats make the list long enough for the
// solver to keep its levels when a unit arrives.
func nextAssumptions(r *rand.Rand, old []cnf.Lit, numVars int) []cnf.Lit {
	next := old[:max(0, len(old)-r.IntN(4))]
	if r.IntN(6) == 0 {
		next = nil
	}
	for _, l := range cnftest.RandomClause(r, numVars, r.IntN(3)) {
		next = append(next, slices.Repeat([]cnf.Lit{l}, 1+cheapLevels*r.IntN(2))...)
	}
	return next
}

func TestRandomCallSequences(t *testing.T) {
	hurry(t)
	for seed := range 600 {
		r := cnftest.Rand(seed)
		f := &cnf.Formula{NumVars: 2 + r.IntN(7)}
		s := New(f.NumVars, uint64(seed))
		var assumptions []cnf.Lit
		for range 50 {
			l := cnftest.RandomClause(r, f.NumVars, 1)[0]
			switch n := r.IntN(20); {
			case n < 8:
				c := cnftest.RandomClause(r, f.NumVars, []int{1, 2, 2, 3, 3, 3, 3, 4}[r.IntN(8)])
				f.Add(c...)
				s.AddClause(c...)
			case n == 8 && seed%2 == 0:
				c := cnftest.RandomClause(r, f.NumVars, 1+r.IntN(12))
				f.AddXOR(c...)
				s.AddXOR(c...)
			case n == 9 && f.NumVars < 10:
				if f.NumVars++; int(s.NewVar()) != f.NumVars {
					t.Fatalf("seed %d: NewVar skipped a number", seed)
				}
			case n == 10:
				s.SetPhase(l)
			case n == 11:
				if s.Fixed(l) && bruteForce(withUnits(f, []cnf.Lit{-l})) == solvers.Sat {
					t.Fatalf("seed %d: %d is not fixed", seed, l)
				}
			default:
				assumptions = nextAssumptions(r, assumptions, f.NumVars)
				checkCall(t, seed, s, f, assumptions, bruteForce)
			}
		}
	}
}

func TestEnumeration(t *testing.T) {
	for seed := range 300 {
		f := smallFormula(cnftest.Rand(seed), 8)
		s := New(f.NumVars, 0)
		addFormula(s, f)
		count := 0
		for ; s.Solve(t.Context()) == solvers.Sat; count++ {
			var blocking cnf.Clause
			for v := 1; v <= f.NumVars; v++ {
				blocking = append(blocking, cnf.Var(v).Lit(!s.Model()[v]))
			}
			s.AddClause(blocking...)
		}
		if want := len(cnftest.Models(f)); count != want {
			t.Fatalf("seed %d: got %d models, want %d", seed, count, want)
		}
	}
}

// Deletion-based core shrinking: many selectors, and units between the calls.
func TestSelectors(t *testing.T) {
	hurry(t)
	for seed := range 3 {
		r := cnftest.Rand(seed)
		plain := cnftest.Random3SAT(r, 40, 220)
		f, s := &cnf.Formula{}, New(plain.NumVars, 0)
		var selectors []cnf.Lit
		for i := range plain.Len() {
			selectors = append(selectors, s.NewVar().Lit(true))
			f.Add(append(plain.Clause(i), -selectors[i])...)
		}
		addFormula(s, f)
		oracle := freshSearch(t)
		for n := len(selectors) - 1; n >= 0; n-- {
			s.Solve(cnftest.EndAfter(t, r.IntN(200)), selectors[:n]...)
			unit := selectors[n]
			if checkCall(t, seed, s, f, selectors[:n], oracle) == solvers.Unsat {
				unit = -unit
			}
			f.Add(unit)
			s.AddClause(unit)
		}
	}
}

func TestPhasesAndFixedLiterals(t *testing.T) {
	s := New(4, 0)
	s.AddClause(-1, 2)
	s.AddClause(1)
	if !s.Fixed(2) || s.Fixed(-2) || s.Fixed(3) {
		t.Error("only 1 and 2 are fixed")
	}
	for _, want := range []cnf.Lit{3, -3, 3} {
		s.SetPhase(want)
		if s.Solve(t.Context()) != solvers.Sat || !s.Model().True(want) {
			t.Errorf("the model lacks %d", want)
		}
	}
}

func addFormula(s *Solver, f *cnf.Formula) {
	for i := range f.Len() {
		if f.IsXOR(i) {
			s.AddXOR(f.Clause(i)...)
		} else {
			s.AddClause(f.Clause(i)...)
		}
	}
}

// Formulas this large outlast a round of simplification, so that later clauses and
// assumptions meet eliminated variables, and interruptions fall in every phase.
func TestCallsAfterSimplification(t *testing.T) {
	hurry(t)
	oracle := freshSearch(t)
	var reactivated, merged, abandoned int
	for seed := range 150 {
		r := cnftest.Rand(seed)
		f := cnftest.Random3SAT(r, 60, 140)
		for v := cnf.Lit(1); v <= 15; v++ {
			f.Add(v, -(v + 15))
			f.Add(-v, v+15)
		}
		s := New(f.NumVars, uint64(seed))
		addFormula(s, f)
		for range 30 {
			assumptions, rounds := cnftest.RandomClause(r, f.NumVars, r.IntN(5)), s.s.simplifications
			if s.Solve(cnftest.EndAfter(t, r.IntN(400)), assumptions...) == solvers.Unknown && s.s.simplifications > rounds {
				abandoned++
			}
			before, c := s.s.numEliminated, cnftest.RandomClause(r, f.NumVars, 3+r.IntN(2))
			if r.IntN(200) == 0 {
				f.AddXOR(c...)
				s.AddXOR(c...)
			} else {
				f.Add(c...)
				s.AddClause(c...)
			}
			reactivated += before - s.s.numEliminated
			checkCall(t, seed, s, f, cnftest.RandomClause(r, f.NumVars, r.IntN(5)), oracle)
		}
		merged += int(s.s.stats.Substituted)
	}
	if reactivated < 1000 || merged < 100 || abandoned < 10 {
		t.Errorf("only %d variables came back, %d were merged, and %d rounds were cut short", reactivated, merged, abandoned)
	}
}

func TestLimitedCalls(t *testing.T) {
	f := cnftest.Pigeons(6)
	s := New(f.NumVars, 0)
	addFormula(s, f)
	for calls := int64(1); ; calls++ {
		verdict := s.SolveLimited(t.Context(), 9)
		if verdict == solvers.Unsat && calls > 1 {
			return
		}
		if verdict != solvers.Unknown || s.Conflicts() != 10*calls {
			t.Fatalf("call %d: %v after %d conflicts in all", calls, verdict, s.Conflicts())
		}
	}
}
