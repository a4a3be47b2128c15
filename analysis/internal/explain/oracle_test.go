package explain

import (
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// randomFormula has XOR clauses for every third seed.
func randomFormula(seed, maxVars int) *cnf.Formula {
	if seed%3 == 0 {
		return cnftest.RandomXOR(cnftest.Rand(seed), maxVars)
	}
	return cnftest.Random(cnftest.Rand(seed), maxVars)
}

func satisfiable(f *cnf.Formula) bool { return len(cnftest.Models(f)) > 0 }

func without(clauses []int, removed ...int) []int {
	return slices.DeleteFunc(slices.Clone(clauses), func(i int) bool { return slices.Contains(removed, i) })
}
