package dumitrescu

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func eachEngine(t *testing.T, test func(*testing.T, Engine)) {
	for _, e := range []Engine{{}, {M: 1}, {M: 8}, {Method: Schoening}, {Method: Climb}, {Method: Sparrow}} {
		t.Run(fmt.Sprintf("%+v", e), func(t *testing.T) { test(t, e) })
	}
}

// expect lets the search run to its own limit when there is a solution to find,
// and briefly when there is none.
func expect(t *testing.T, e Engine, f *cnf.Formula, seed int, sat bool) {
	t.Helper()
	ctx, want := t.Context(), solvers.Sat
	if !sat {
		ctx, want = cnftest.EndAfter(t, 3), solvers.Unknown
	}
	if r := solvers.Run(ctx, e, f, solvers.Options{Seed: uint64(seed)}); r.Verdict != want || r.Fault != nil {
		t.Errorf("seed %d: %v (%v, %v), want %v", seed, r.Verdict, r.Note, r.Fault, want)
	}
}

func TestWorked(t *testing.T) {
	eachEngine(t, func(t *testing.T, e Engine) {
		for i, c := range cnftest.Worked(t) {
			expect(t, e, cnftest.Load(t, c.Path), i, c.Models > 0)
		}
	})
}

func TestAgainstBruteForce(t *testing.T) {
	eachEngine(t, func(t *testing.T, e Engine) {
		for seed := range 400 {
			f := cnftest.Random(cnftest.Rand(seed), 8)
			expect(t, e, f, seed, len(cnftest.Models(f)) > 0)
		}
	})
}

func TestCorpus(t *testing.T) {
	f := cnftest.Load(t, cnftest.CorpusPath(t, "satlib-uf/uf20-01.cnf"))
	for _, method := range []Method{Valuation, Schoening, Sparrow} { // The climb is too weak to count on.
		expect(t, Engine{Method: method}, f, 0, true)
	}
}

func TestSeedFixesTheSearch(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 40, 80)
	eachEngine(t, func(t *testing.T, e Engine) {
		model := func(seed uint64) cnf.Model { return solvers.Run(t.Context(), e, f, solvers.Options{Seed: seed}).Model }
		if !slices.Equal(model(1), model(1)) || slices.Equal(model(1), model(2)) {
			t.Error("the model does not follow the seed")
		}
	})
}

func TestNotes(t *testing.T) {
	xor := &cnf.Formula{}
	xor.AddXOR(1, 2)
	contradiction := cnftest.Formula(1000, cnf.Clause{1}, cnf.Clause{-1})
	for _, c := range []struct {
		engine Engine
		f      *cnf.Formula
		memory int64
		note   string
	}{
		{Engine{}, &cnf.Formula{}, 0, "satisfiable, a solution after 0 steps"},
		{Engine{M: 8}, cnftest.Formula(1, cnf.Clause{1, 2, 3, 4, 5, 6, 7, 8, 9}), 0, "satisfiable, a solution after 0 steps, by rounding"},
		{Engine{M: 1}, cnftest.Formula(1, cnf.Clause{1, 2, 3, 4, 5, 6, 7, 8, 9}), 0, "satisfiable, a solution after 1 step"},
		{Engine{M: 4}, contradiction, 0, "no solution in 2,048 steps, which proves nothing"},
		{Engine{}, cnftest.Formula(1, cnf.Clause{1, -1}, cnf.Clause{}), 0, "no step can satisfy the empty clause of clauses [1]"},
		{Engine{}, xor, 0, "skipped, the method takes no XOR lines"},
		{Engine{M: -1}, contradiction, 0, "skipped, M is -1, and must be from 1 to 4096"},
		{Engine{Method: 4}, contradiction, 0, "skipped, there is no method 4"},
		{Engine{}, &cnf.Formula{NumVars: 1 << 20}, 1 << 20, "skipped, it needs about 49 MB, and the limit is 1 MB"},
	} {
		if r := solvers.Run(t.Context(), c.engine, c.f, solvers.Options{Memory: c.memory}); r.Note.String() != c.note {
			t.Errorf("got %q, want %q", r.Note, c.note)
		}
	}
}

func TestStepLimitFollowsTheDeadline(t *testing.T) {
	a := start(t, cnftest.Pigeons(8), 0)
	if got := (Engine{}).stepLimit(t.Context(), a); got != 2_000_000 {
		t.Errorf("%d steps without a deadline", got)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	if got := (Engine{}).stepLimit(ctx, a); got < 3000*2_000_000 {
		t.Errorf("%d steps for an hour", got)
	}
}

func TestCostlyStepsEndSooner(t *testing.T) {
	f := &cnf.Formula{}
	for range 5000 {
		f.Add(1)
		f.Add(-1)
	}
	if _, steps := (Engine{Method: Schoening}).run(start(t, f, 0), 10_000); steps == 0 || steps > 200 {
		t.Errorf("%d steps of 10,000 clauses each", steps)
	}
}

// A search that is cut short in its set-up has seen only some clauses, and must
// not take them for the formula.
func TestCancelAtEveryPoll(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 3000, 3000)
	f.Add(1)
	f.Add(-1)
	eachEngine(t, func(t *testing.T, e Engine) {
		for polls := range 25 {
			ctx := cnftest.EndAfter(t, polls)
			if r := solvers.Run(ctx, e, f, solvers.Options{}); r.Verdict != solvers.Unknown || r.Fault != nil || ctx.Left() != -1 {
				t.Fatalf("after %d polls, with %d left: %+v", polls, ctx.Left(), r)
			}
		}
	})
}
