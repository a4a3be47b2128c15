package drat_test

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestCheck(t *testing.T) {
	const square = "1 2 0 1 -2 0 -1 2 0 -1 -2 0"
	for _, c := range []struct{ name, formula, proof, want string }{
		{"unit propagation", square, "1 0 0", ""},
		{"deletion in another order", square, "1 0 d 2 1 0 0", ""},
		{"one of two copies deleted", square + " 1 2 0", "d 1 2 0 1 0 0", ""},
		{"definition of a new variable", square, "3 -1 0 -3 1 0 3 0 0", ""},
		{"empty clause in the input", "0", "0", ""},
		{"no proof", square, "", "ends without the empty clause"},
		{"no empty clause", square, "1 0", "ends without the empty clause"},
		{"missing step", square, "0", "step 1: the clause [] does not follow"},
		{"false step", "1 2 0 -1 2 0", "-2 0 0", "step 1: the clause [-2] does not follow"},
		{"needed clause deleted", square, "d 1 2 0 1 0 0", "step 2: the clause [1] does not follow"},
		{"needed unit deleted", "1 0 -1 0", "d 1 0 0", "step 2: the clause [] does not follow"},
		{"unknown clause deleted", square, "d 1 0", "does not exist"},
		{"both values of a new variable", "1 0", "2 0 -2 0 0", "step 2"},
		{"bad token", square, "1 x 0", `"x" is not a literal`},
		{"XOR", "x1 0 x-1 0", "0", "XOR"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := drat.Check(cnftest.Read(t, c.formula), strings.NewReader(c.proof))
			if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

// Proofs are grown from random steps that the checker accepts. However long
// they get, none may refute a satisfiable formula.
func TestNoProofRefutesASatisfiableFormula(t *testing.T) {
	accepted := 0
	for seed := range 150 {
		r := cnftest.Rand(seed)
		f := cnftest.Random(r, 4)
		if len(cnftest.Models(f)) == 0 {
			continue
		}
		proof := ""
		for range 30 {
			step := string(cnf.AppendClause(nil, cnftest.RandomClause(r, f.NumVars+1, 1+r.IntN(2)), false)) + "\n"
			if r.IntN(4) == 0 {
				step = "d " + step
			}
			err := drat.Check(f, strings.NewReader(proof+step+"0"))
			if err == nil {
				t.Fatalf("seed %d: accepted\n%s", seed, proof+step)
			}
			if strings.Contains(err.Error(), "the clause [] does not follow") {
				proof += step
				accepted++
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d steps were accepted", accepted)
	}
}
