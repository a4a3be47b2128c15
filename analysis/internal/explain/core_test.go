package explain

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// checkCore holds a core's claims against brute force.
func checkCore(t *testing.T, seed int, f *cnf.Formula, core Core) {
	t.Helper()
	if !slices.IsSorted(core.Clauses) || satisfiable(f.Subset(core.Clauses)) {
		t.Fatalf("seed %d: %v is no core", seed, core.Clauses)
	}
	for _, i := range core.Clauses {
		if core.Minimal && !satisfiable(f.Subset(without(core.Clauses, i))) {
			t.Fatalf("seed %d: the minimal core %v does not need clause %d", seed, core.Clauses, i)
		}
	}
}

func TestCoreAgainstBruteForce(t *testing.T) {
	for seed := range 1500 {
		f := randomFormula(seed, 8)
		// A start may be absent, unsatisfiable or satisfiable, and out of order.
		var start []int
		if seed%2 == 0 {
			start = cnftest.Rand(seed).Perm(f.Len())[:f.Len()*3/4]
		}
		size := f.Len()
		core, err := FindCore(t.Context(), f, start, solvers.Options{Seed: uint64(seed)}, func(c Core) {
			if checkCore(t, seed, f, c); len(c.Clauses) >= size {
				t.Fatalf("seed %d: a core of %d clauses follows one of %d", seed, len(c.Clauses), size)
			}
			size = len(c.Clauses)
		})
		if satisfiable(f) {
			if !errors.Is(err, ErrSatisfiable) {
				t.Fatalf("seed %d: a satisfiable formula gave %v, %v", seed, core, err)
			}
			continue
		}
		if err != nil || !core.Minimal {
			t.Fatalf("seed %d: got %v, %v", seed, core, err)
		}
		checkCore(t, seed, f, core)
		if !satisfiable(f.Subset(start)) && len(without(core.Clauses, start...)) > 0 {
			t.Fatalf("seed %d: the core %v leaves the start %v", seed, core.Clauses, start)
		}
	}
}

// Without a first refutation to trim the formula, deletion has all the work.
func TestDeletionAgainstBruteForce(t *testing.T) {
	for seed := range 600 {
		f := randomFormula(seed, 8)
		if satisfiable(f) {
			continue
		}
		d, err := newDeletion(t.Context(), f, indices(f.Len()), 1)
		// Each run is cut short a little later than the last.
		for polls, minimal := 0, false; !minimal && err == nil; polls++ {
			if minimal, err = d.run(cnftest.EndAfter(t, polls)); err == nil && polls == seed%4 {
				var used []int
				used, err = refute(t.Context(), f, d.core(), solvers.Options{})
				if d.keepOnly(used); !slices.Equal(d.core(), used) {
					t.Fatalf("seed %d: narrowing to %v left %v", seed, used, d.core())
				}
			}
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkCore(t, seed, f, Core{Clauses: d.core(), Minimal: true})
	}
}

func TestCoreWhenInterrupted(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 10, 100)
	var none, partial bool
	for polls := 0; ; polls++ {
		core, err := FindCore(cnftest.EndAfter(t, polls), f, nil, solvers.Options{}, nil)
		if errors.Is(err, context.Canceled) && !partial {
			none = true
			continue
		}
		if err != nil {
			t.Fatalf("after %d polls: %v", polls, err)
		}
		if checkCore(t, polls, f, core); core.Minimal {
			break
		}
		partial = true
	}
	if !none || !partial {
		t.Errorf("stopped without a core: %v, with an unfinished core: %v; want both", none, partial)
	}
}

func TestRoundLeavesTimeForTheCheck(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Hour)
	defer cancel()
	for _, checkTime := range []time.Duration{0, time.Hour, 4 * time.Hour, 6 * time.Hour} {
		if round := (&coreSearch{checkTime: checkTime}).roundTime(ctx); round <= 0 || round+checkTime > 10*time.Hour {
			t.Errorf("with checks of %v, a round takes %v of 10h", checkTime, round)
		}
	}
}

func TestCoreRefusesStartOutOfRange(t *testing.T) {
	f := cnftest.Pigeons(2)
	for _, i := range []int{-1, f.Len()} {
		if core, err := FindCore(t.Context(), f, []int{0, i}, solvers.Options{}, nil); err == nil {
			t.Errorf("start with clause %d gave %v", i, core)
		}
	}
}
