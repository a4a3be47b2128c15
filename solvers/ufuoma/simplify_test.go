package ufuoma

import (
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func mustSimplify(t *testing.T, f *cnf.Formula, allSolutions bool, protected []bool) *Simplified {
	t.Helper()
	r, err := Simplify(t.Context(), f, allSolutions, protected)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSimplifyAgainstBruteForce(t *testing.T) {
	for seed := range 6000 {
		random, allSolutions := cnftest.Rand(seed), seed%2 == 0
		f := cnftest.Random(random, 8)
		protected := make([]bool, f.NumVars+1)
		for v := range protected {
			protected[v] = allSolutions || random.IntN(5) == 0
		}
		r := mustSimplify(t, f, allSolutions, protected)
		for _, m := range cnftest.Models(f) {
			if !cnftest.Satisfies(r.Formula, m) {
				t.Fatalf("seed %d: the solution %v is lost", seed, m)
			}
		}
		for _, m := range cnftest.Models(r.Formula) {
			rebuilt := slices.Clone(m)
			Rebuild(r.Witnesses, rebuilt)
			for v := range m {
				if protected[v] && m[v] != rebuilt[v] || !cnftest.Satisfies(f, rebuilt) {
					t.Fatalf("seed %d: %v is rebuilt as %v", seed, m, rebuilt)
				}
			}
		}
		if r.Formula.Len() > f.Len() || r.Formula.NumLits() > f.NumLits() {
			t.Fatalf("seed %d: the formula grew", seed)
		}
		if again := mustSimplify(t, r.Formula, allSolutions, protected); again.Fired != [numRules]int{} {
			t.Fatalf("seed %d: a second run fires %v", seed, again.Fired)
		}
	}
}

// The counts behind Rules 6, 7, 9 and 10 are kept up by shortcuts on long
// clauses and survive garbage collection, so compare them with a fresh count.
func TestCountsStayRight(t *testing.T) {
	for seed := range 12 {
		random := cnftest.Rand(seed)
		f := cnftest.Random3SAT(random, 400, 500)
		for v := range cnf.Var(300) {
			f.Add(-(401 + v).Lit(seed%2 == 0))
		}
		for _, others := range []int{0, 1, 2, 150} {
			long := cnf.Clause{cnf.Lit(others + 1), cnf.Lit(-others - 2)}
			for v := range cnf.Var(300 + others) {
				long = append(long, (401 + v).Lit(seed%2 == 0))
			}
			f.Add(long...)
		}
		s := newStore(t.Context(), f, keepSolutions, nil)
		s.sweep()
		for v := cnf.Var(1); v <= 200 && s.open(); v++ {
			if s.pairs(v) < 300 {
				s.eliminate(v)
			}
		}
		fresh := newStore(t.Context(), s.result().Formula, tidyOnly, nil)
		if !s.open() || s.live != fresh.live || s.liveLits != fresh.liveLits || s.oneSigned != fresh.oneSigned {
			t.Fatalf("seed %d: the totals are off", seed)
		}
		for l, want := range fresh.literals {
			got := s.literals[l]
			if got.count != want.count || got.alike != want.alike || got.alone != want.alone || len(s.holders(lit(l))) != int(want.count) {
				t.Fatalf("seed %d: the counts of %d are off", seed, lit(l).unpack())
			}
		}
	}
}

func TestCrowdedVariables(t *testing.T) {
	f := cnftest.Read(t, "1 2 3 0 3 2 1 0 1 2 -3 0")
	for v := cnf.Lit(4); v < 4+MaxScan; v++ {
		f.Add(-1, -2, -3, v)
	}
	r := mustSimplify(t, f, true, nil)
	if got := words(r.Formula); len(got) != MaxScan+1 || got[MaxScan] != "1 2 0" || r.Fired[Duplicate] != 1 || r.Fired[Rule0] != 1 {
		t.Errorf("%d clauses are left after %v", len(got), r.Fired)
	}
}
