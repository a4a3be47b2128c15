package explain

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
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

func TestXORAgainstCryptoMiniSat(t *testing.T) {
	var sat, unsat int
	for seed := range 10 {
		f := mixedFormula(seed)
		models, shown := peerModels(t, f, "100000"), someVars(seed, f)
		wantExact(t, seed, CountModels(t.Context(), f, nil, false, solvers.Options{}), int64(len(models)))
		wantExact(t, seed, CountModels(t.Context(), f, shown, true, solvers.Options{}), int64(projections(models, shown)))
		if len(models) == 0 {
			unsat++
			checkBlameWithPeer(t, seed, f)
			continue
		}
		sat++
		b := NewBackbone(f, models[0], 1)
		for _, v := range allVars(f.NumVars) {
			if got, want := b.Settle(t.Context(), v), statusIn(models, v); got != want {
				t.Errorf("seed %d: variable %d has status %d, want %d", seed, v, got, want)
			}
		}
	}
	if sat == 0 || unsat == 0 {
		t.Errorf("%d formulas were satisfiable and %d not; want some of each", sat, unsat)
	}
}

func checkBlameWithPeer(t *testing.T, seed int, f *cnf.Formula) {
	hasModel := func(clauses []int) bool { return len(peerModels(t, f.Subset(clauses), "1")) > 0 }
	core, err := FindCore(t.Context(), f, nil, solvers.Options{}, nil)
	if err != nil || hasModel(core.Clauses) {
		t.Fatalf("seed %d: got the core %v, %v", seed, core, err)
	}
	if last := core.Clauses[len(core.Clauses)-1]; !f.IsXOR(last) || !hasModel(without(core.Clauses, last)) {
		t.Errorf("seed %d: clause %d is no necessary XOR clause", seed, last)
	}
	set, err := Correction(t.Context(), f, 1)
	if err != nil || !hasModel(without(indices(f.Len()), set...)) || hasModel(without(indices(f.Len()), set[1:]...)) {
		t.Errorf("seed %d: got the correction %v, %v", seed, set, err)
	}
}
