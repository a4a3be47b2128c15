package mcs

import (
	"context"
	"errors"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query/internal/eval"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func checkCorrection(t *testing.T, seed int, f *cnf.Formula, set []int) {
	t.Helper()
	rest := cnftest.Without(sat.Indices(f.Len()), set...)
	if !slices.IsSorted(set) || !cnftest.Satisfiable(f.Subset(rest)) {
		t.Fatalf("seed %d: removing %v does not help", seed, set)
	}
	for _, i := range set {
		if cnftest.Satisfiable(f.Subset(append(rest, i))) {
			t.Fatalf("seed %d: clause %d of %v can stay", seed, i, set)
		}
	}
}

func TestCorrectionAgainstBruteForce(t *testing.T) {
	for seed := range 600 {
		f := cnftest.Seeded(seed, 8)
		set, err := Find(t.Context(), f, solvers.Options{Seed: uint64(seed)})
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
		f := cnftest.Seeded(seed, 7)
		for polls, cut := 0, true; cut; polls += 1 + polls/4 {
			c := &corrector{Evaluator: eval.New(work.NewMeter(t.Context()), f, cnf.NewModel(f.NumVars))}
			c.Read()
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
		set, err := Find(cnftest.EndAfter(t, polls), f, solvers.Options{Seed: 1})
		if err == nil {
			checkCorrection(t, polls, f, set)
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d polls: %v", polls, err)
		}
	}
}

func TestCorrectionKeepsToTheMemoryBudget(t *testing.T) {
	cnftest.MemoryMatters(t, func(ctx context.Context, opts solvers.Options) error {
		_, err := Find(ctx, cnftest.Pigeons(7), opts)
		return err
	})
}
