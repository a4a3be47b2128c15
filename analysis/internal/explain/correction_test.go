package explain

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func checkCorrection(t *testing.T, seed int, f *cnf.Formula, set []int) {
	t.Helper()
	rest := without(indices(f.Len()), set...)
	if !slices.IsSorted(set) || !satisfiable(f.Subset(rest)) {
		t.Fatalf("seed %d: removing %v does not help", seed, set)
	}
	for _, i := range set {
		if satisfiable(f.Subset(append(rest, i))) {
			t.Fatalf("seed %d: clause %d of %v can stay", seed, i, set)
		}
	}
}

func TestCorrectionAgainstBruteForce(t *testing.T) {
	for seed := range 600 {
		f := randomFormula(seed, 8)
		set, err := Correction(t.Context(), f, uint64(seed))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkCorrection(t, seed, f, set)
	}
}

// On small formulas the local search leaves the solver nothing to do, so this
// starts from the assignment that makes everything false.
func TestGrowAndImproveAgainstBruteForce(t *testing.T) {
	improved := 0
	for seed := range 300 {
		f := randomFormula(seed, 7)
		for polls, cut := 0, true; cut; polls += 1 + polls/4 {
			c := &corrector{tally: newTally(newPacer(t.Context()), f, cnf.NewModel(f.NumVars))}
			c.read()
			first, err := c.grow()
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if polls == 0 {
				checkCorrection(t, seed, f, first)
			}
			ctx := cnftest.EndAfter(t, polls)
			set, err := c.improve(ctx, first)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if cut = ctx.Context.Err() != nil; !slices.Equal(set, first) {
				checkCorrection(t, seed, f, set)
				improved++
			}
		}
	}
	if improved == 0 {
		t.Error("no exchange made a set smaller")
	}
}

func TestCorrectionWhenInterrupted(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 8, 90)
	for polls := 0; ; polls++ {
		set, err := Correction(cnftest.EndAfter(t, polls), f, 1)
		if err == nil {
			checkCorrection(t, polls, f, set)
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: %v", polls, err)
		}
	}
}
