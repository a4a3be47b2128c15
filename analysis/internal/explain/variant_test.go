package explain

import (
	"fmt"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestSatisfiableWithoutAgainstBruteForce(t *testing.T) {
	for seed := range 300 {
		f := randomFormula(seed, 6)
		for i := range f.Len() {
			want := solvers.Unsat
			if satisfiable(f.Subset(without(indices(f.Len()), i))) {
				want = solvers.Sat
			}
			if got := SatisfiableWithout(t.Context(), f, i, 1); got != want {
				t.Fatalf("seed %d without clause %d: got %v, want %v", seed, i, got, want)
			}
		}
	}
}

// someVars draws about half of the variables, at times none.
func someVars(seed int, f *cnf.Formula) (vars []cnf.Var) {
	r := cnftest.Rand(-seed)
	for _, v := range allVars(f.NumVars) {
		if r.IntN(2) == 0 {
			vars = append(vars, v)
		}
	}
	return vars
}

// projections counts the distinct values that the models give to vars.
func projections(models []cnf.Model, vars []cnf.Var) int {
	distinct := map[string]bool{}
	for _, m := range models {
		var key []byte
		for _, v := range vars {
			key = fmt.Append(key, m[v])
		}
		distinct[string(key)] = true
	}
	return len(distinct)
}

func TestAnotherVisitsEachSolutionOnce(t *testing.T) {
	for seed := range 400 {
		f := randomFormula(seed, 7)
		vars := someVars(seed, f)
		var seen []cnf.Model
		r := Another(t.Context(), f, seen, vars, 1)
		for ; r.Verdict == solvers.Sat; r = Another(t.Context(), f, seen, vars, 1) {
			if seen = append(seen, r.Model); !cnftest.Satisfies(f, r.Model) || projections(seen, vars) != len(seen) {
				t.Fatalf("seed %d: %v is no new model", seed, r.Model)
			}
		}
		if want := projections(cnftest.Models(f), vars); r.Verdict != solvers.Unsat || len(seen) != want {
			t.Fatalf("seed %d: %v after %d solutions, want unsat after %d", seed, r.Verdict, len(seen), want)
		}
	}
}

func TestVariantsProveNothingWhenCancelled(t *testing.T) {
	f := cnftest.Pigeons(3)
	if got := SatisfiableWithout(cnftest.EndAfter(t, 0), f, 0, 1); got != solvers.Unknown {
		t.Errorf("SatisfiableWithout: got %v", got)
	}
	if got := Another(cnftest.EndAfter(t, 0), f, nil, nil, 1); got.Verdict != solvers.Unknown {
		t.Errorf("Another: got %v", got.Verdict)
	}
}
