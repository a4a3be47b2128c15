package window

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func unpack(l Lit) cnf.Lit { return cnf.Var(l >> 1).Lit(l&1 == 0) }

// checkProof refutes the clauses that p names, together with the negation of its clause.
func checkProof(w *Window, f *cnf.Formula, p Proof, clause ...Lit) error {
	var used []int
	var proof strings.Builder
	w.Explain(p, func(i int) { used = append(used, i) }, func(lemma []Lit) {
		for _, l := range lemma {
			fmt.Fprint(&proof, unpack(l), " ")
		}
		proof.WriteString("0\n")
	})
	support := f.Subset(used)
	for _, l := range clause {
		support.Add(-unpack(l))
	}
	return drat.Check(support, strings.NewReader(proof.String()+"0\n"))
}

func TestSweepFindsJustWhatAllModelsShare(t *testing.T) {
	const numVars = 9
	w, kinds := New(numVars, 1), map[string]int{}
	for seed := range 1500 {
		r, f := cnftest.Rand(seed), &cnf.Formula{NumVars: numVars}
		w.Reset()
		for range 15 + r.IntN(25) {
			var lits []Lit
			var clause cnf.Clause
			for _, v := range r.Perm(numVars)[:min(3, 2+r.IntN(8))] {
				l := Lit(2*v + 2 + r.IntN(2))
				lits, clause = append(lits, l), append(clause, unpack(l))
			}
			Add(w, lits)
			f.Add(clause...)
		}
		models := cnftest.Models(f)
		always := func(holds func(cnf.Model) bool) bool {
			return !slices.ContainsFunc(models, func(m cnf.Model) bool { return !holds(m) })
		}
		want := always(func(m cnf.Model) bool { return m[1] == models[0][1] })
		for v := 2; v <= numVars; v++ {
			want = want || always(func(m cnf.Model) bool { return (m[1] == m[v]) == (models[0][1] == models[0][v]) })
		}
		found := w.Sweep(2, 1<<20)
		var errs [2]error
		switch {
		case (found.Lit != 0) != want:
			t.Fatalf("seed %d: found %+v, want a finding: %v", seed, found, want)
		case found.Lit == 0:
			kinds["nothing"]++
		case found.Other == 0:
			kinds["unit"]++
			errs[0] = checkProof(w, f, found.Proofs[0], found.Lit)
		default:
			kinds["equivalence"]++
			errs[0] = checkProof(w, f, found.Proofs[0], found.Lit, found.Other^1)
			errs[1] = checkProof(w, f, found.Proofs[1], found.Lit^1, found.Other)
		}
		if errs != [2]error{} {
			t.Fatalf("seed %d: %v", seed, errs)
		}
	}
	if min(kinds["nothing"], kinds["unit"], kinds["equivalence"]) < 50 {
		t.Errorf("too few of a kind: %v", kinds)
	}
}

func TestNothingIsFoundPastTheLimit(t *testing.T) {
	w := New(2, 1)
	Add(w, []Lit{2, 5})
	Add(w, []Lit{3, 4})
	if found := w.Equal(2, 4, w.Ticks()); found.Lit != 0 {
		t.Errorf("without ticks: %+v", found)
	}
	if found := w.Equal(2, 4, 100); found.Lit != 2 || found.Other != 4 {
		t.Errorf("with ticks: %+v", found)
	}
}
