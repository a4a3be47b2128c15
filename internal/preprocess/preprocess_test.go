package preprocess_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/preprocess"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

func simplify(t *testing.T, f *cnf.Formula, allSolutions bool, protected []bool) (*ufuoma.Simplified, preprocess.Counts) {
	t.Helper()
	ctx, counts := preprocess.With(t.Context())
	r, err := ufuoma.Simplify(ctx, f, allSolutions, protected)
	if err != nil {
		t.Fatal(err)
	}
	return r, *counts
}

// checkSettled checks that a result is no larger than f, and that a second run
// leaves it alone, in whatever order its clauses are.
func checkSettled(t *testing.T, seed int, f, result *cnf.Formula, allSolutions bool, protected []bool) {
	t.Helper()
	if result.Len() > f.Len() || result.NumLits() > f.NumLits() {
		t.Fatalf("seed %d: the formula grew", seed)
	}
	again, counts := simplify(t, result.Subset(cnftest.Rand(seed).Perm(result.Len())), allSolutions, protected)
	if slices.Max(again.Fired[:]) > 0 || counts != (preprocess.Counts{}) {
		t.Fatalf("seed %d: a second run fires %v and %+v", seed, again.Fired, counts)
	}
}

func TestAgainstBruteForce(t *testing.T) {
	reached := map[bool]map[string]int{false: {}, true: {}}
	for seed := range 8000 {
		random, allSolutions := cnftest.Rand(seed), seed%4 == 0
		f := cnftest.Circuit(random, 4+random.IntN(7))
		if seed%5 == 0 {
			f = cnftest.Random(random, 8)
		}
		protected, odds := make([]bool, f.NumVars+1), 2+random.IntN(6)
		for v := range protected {
			protected[v] = random.IntN(odds) == 0
		}
		r, counts := simplify(t, f, allSolutions, protected)
		for _, m := range cnftest.Models(f) {
			if !cnftest.Satisfies(r.Formula, m) {
				t.Fatalf("seed %d: the solution %v is lost", seed, m)
			}
		}
		for _, m := range cnftest.Models(r.Formula) {
			rebuilt := slices.Clone(m)
			ufuoma.Rebuild(r.Witnesses, rebuilt)
			ok := cnftest.Satisfies(f, rebuilt)
			for v := range m {
				ok = ok && (m[v] == rebuilt[v] || !allSolutions && !protected[v])
			}
			if !ok {
				t.Fatalf("seed %d: %v is rebuilt as %v", seed, m, rebuilt)
			}
		}
		checkOrigins(t, seed, f, r, allSolutions)
		checkSettled(t, seed, f, r.Formula, allSolutions, protected)
		for name, n := range map[string]int{"strengthened": counts.Strengthened, "failed": counts.Failed, "equivalent": counts.Equivalent, "gates": counts.Gates} {
			reached[allSolutions][name] += min(n, 1)
		}
	}
	all, sat := reached[true], reached[false]
	if min(all["strengthened"], all["failed"], sat["strengthened"], sat["failed"], sat["equivalent"], sat["gates"]) < 100 || all["equivalent"]+all["gates"] > 0 {
		t.Errorf("formulas by technique: %v keeping all solutions, and otherwise %v", all, sat)
	}
}

// checkOrigins checks that a clause is part of its origin, and has one if all solutions are kept.
func checkOrigins(t *testing.T, seed int, f *cnf.Formula, r *ufuoma.Simplified, allSolutions bool) {
	t.Helper()
	for k, origin := range r.Origins {
		if origin == ufuoma.Derived && !allSolutions {
			continue
		}
		foreign := func(l cnf.Lit) bool { return !slices.Contains(f.Clause(int(origin)), l) }
		if origin == ufuoma.Derived || slices.Index(r.Origins, origin) != k || slices.ContainsFunc(r.Formula.Clause(k), foreign) {
			t.Fatalf("seed %d: %v has the origin %d", seed, r.Formula.Clause(k), origin)
		}
	}
}

// Variables with many clauses reach the limits of the search for gates.
func TestLargerCircuitsSettle(t *testing.T) {
	for seed := range 30 {
		f := cnftest.Circuit(cnftest.Rand(seed), 400)
		r, _ := simplify(t, f, seed%3 == 0, nil)
		checkSettled(t, seed, f, r.Formula, seed%3 == 0, nil)
	}
}

func TestAChainFailsInOneProbe(t *testing.T) {
	const n = 150
	f := cnftest.Formula(n+1, cnf.Clause{-n, n + 1}, cnf.Clause{-n, -(n + 1)})
	for v := cnf.Lit(1); v < n; v++ {
		f.Add(-v, v+1)
	}
	// Walking back from the conflict finds the literal whose unit settles all the others.
	f = f.Subset(cnftest.Rand(1).Perm(f.Len()))
	if units := preprocess.FailedLiterals(work.NewMeter(t.Context()), f); !slices.Equal(units, []cnf.Lit{-n}) {
		t.Errorf("the units are %v", units)
	}
}

func TestGatesOfEachKind(t *testing.T) {
	var gates preprocess.Gates
	for text, size := range map[string]int{
		"-1 2 0 -1 3 0 1 -2 -3 0":                                  3, // AND
		"-1 2 3 0 -1 -2 -3 0 1 -2 3 0 1 2 -3 0":                    4, // XOR
		"-1 -2 3 0 -1 2 4 0 1 -2 -3 0 1 2 -4 0":                    4, // if-then-else
		"-1 2 3 0 -1 2 4 0 -1 3 4 0 1 -2 -3 0 1 -2 -4 0 1 -3 -4 0": 6, // majority
		"-1 2 0 -1 3 0 1 -2 -4 0":                                  0,
	} {
		gate := gates.Find(work.NewMeter(t.Context()), cnftest.Read(t, text+" 1 5 6 0 -1 -5 7 0"), 1)
		if len(gate) != size || slices.ContainsFunc(gate, func(i int) bool { return i >= size }) {
			t.Errorf("%s: the gate is %v", text, gate)
		}
	}
}

func TestCancelledAtAnyPoint(t *testing.T) {
	f := &cnf.Formula{}
	for seed := range 300 {
		part := cnftest.Circuit(cnftest.Rand(seed), 10)
		if !cnftest.Satisfiable(part) {
			continue
		}
		offset := cnf.Var(f.NumVars)
		for i := range part.Len() {
			c := slices.Clone(part.Clause(i))
			for k, l := range c {
				c[k] = (l.Var() + offset).Lit(l > 0)
			}
			f.Add(c...)
		}
	}
	want, _ := simplify(t, f, false, nil)
	for polls := 0; ; polls++ {
		ctx, _ := preprocess.With(cnftest.EndAfter(t, polls))
		r, err := ufuoma.Simplify(ctx, f, false, nil)
		if err == nil && polls > 20 && r.Fired == want.Fired {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: %v", polls, err)
		}
	}
}
