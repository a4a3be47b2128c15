package walk

import (
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestImproveFindsExactlyTheSatisfiableOnes(t *testing.T) {
	for seed := range 1000 {
		r := cnftest.Rand(seed)
		f := cnftest.Random(r, 5)
		m := cnf.NewModel(f.NumVars)
		solved := Improve(t.Context(), f, m, r, 20_000)
		if solved != cnftest.Satisfies(f, m) || solved != (len(cnftest.Models(f)) > 0) {
			t.Fatalf("seed %d: got %v", seed, solved)
		}
	}
}
