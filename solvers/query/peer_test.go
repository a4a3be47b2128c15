package query

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// mixedFormula is beyond brute force, with XOR clauses of up to 24 literals.
// It has few models or none.
func mixedFormula(seed int) *cnf.Formula {
	const numVars = 28
	r := cnftest.Rand(seed)
	f := cnftest.Random3SAT(r, numVars, 56)
	for range 13 + seed%7 {
		var c cnf.Clause
		for _, v := range r.Perm(numVars)[:2+r.IntN(23)] {
			c = append(c, cnf.Var(v+1).Lit(r.IntN(2) == 0))
		}
		f.AddXOR(c...)
	}
	return f
}

// peerModels lists the models that CryptoMiniSat finds, up to a limit.
func peerModels(t *testing.T, f *cnf.Formula, limit string) (models []cnf.Model) {
	for _, answer := range strings.Split(runPeer(t, f, "cryptominisat5", "--verb", "0", "--maxsol", limit), "s SATISFIABLE")[1:] {
		values, _, _ := strings.Cut(answer, "s UNSATISFIABLE")
		m := cnf.NewModel(f.NumVars)
		for _, l := range cnftest.Read(t, strings.ReplaceAll(values, "v", "")).Clause(0) {
			m.Set(l)
		}
		models = append(models, m)
	}
	return models
}

func wantCount(t *testing.T, seed int, p Problem, want int) {
	t.Helper()
	if got := must(Count(t.Context(), p, defaults)); !got.Exact || !got.N.IsInt64() || got.N.Int64() != int64(want) {
		t.Fatalf("seed %d: got %+v, want exactly %d", seed, got, want)
	}
}

func TestXORAgainstCryptoMiniSat(t *testing.T) {
	var satisfiable, unsat int
	for seed := range 10 {
		f := mixedFormula(seed)
		models, shown := peerModels(t, f, "100000"), cnftest.SomeVars(seed, f)
		wantCount(t, seed, Problem{Formula: f}, len(models))
		wantCount(t, seed, Problem{Formula: f, Projected: true, Shown: shown}, cnftest.Projections(models, shown))
		if len(models) == 0 {
			unsat++
			checkBlameWithPeer(t, seed, f)
			continue
		}
		satisfiable++
		b := must(NewBackbone(Problem{Formula: f}, models[0], defaults))
		for _, v := range cnftest.Vars(f.NumVars) {
			if got, want := must(b.Probe(t.Context(), v)), cnftest.StatusIn(models, v, Free, AlwaysTrue, AlwaysFalse); got != want {
				t.Errorf("seed %d: variable %d has status %d, want %d", seed, v, got, want)
			}
		}
	}
	if satisfiable == 0 || unsat == 0 {
		t.Errorf("%d formulas were satisfiable and %d not; want some of each", satisfiable, unsat)
	}
}

func checkBlameWithPeer(t *testing.T, seed int, f *cnf.Formula) {
	hasModel := func(clauses []int) bool { return len(peerModels(t, f.Subset(clauses), "1")) > 0 }
	core, err := FindCore(t.Context(), Problem{Formula: f}, defaults)
	if err != nil || hasModel(core.Clauses) {
		t.Fatalf("seed %d: got the core %v, %v", seed, core, err)
	}
	if last := core.Clauses[len(core.Clauses)-1]; !f.IsXOR(last) || !hasModel(cnftest.Without(core.Clauses, last)) {
		t.Errorf("seed %d: clause %d is no necessary XOR clause", seed, last)
	}
	correction, err := FindCorrection(t.Context(), Problem{Formula: f}, defaults)
	set := correction.Clauses
	if err != nil || !hasModel(cnftest.Without(sat.Indices(f.Len()), set...)) || hasModel(cnftest.Without(sat.Indices(f.Len()), set[1:]...)) {
		t.Errorf("seed %d: got the correction %v, %v", seed, set, err)
	}
}
