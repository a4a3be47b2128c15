package barron

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

const ample = 1 << 26

// The race hides a search that loses it, so each is checked alone.
var alone = map[string]func(context.Context, *team) solvers.Result{
	"join": func(ctx context.Context, t *team) solvers.Result { return t.join.run(newMeter(ctx)) },
	"tree of joins": func(ctx context.Context, t *team) solvers.Result {
		m := newMeter(ctx)
		return newTree(m, t.boards, minFill(newMeter(context.Background()), t.boards, ample)).run(m)
	},
	"join in full":     func(ctx context.Context, t *team) solvers.Result { return t.joinInFull(newMeter(ctx)) },
	"searches in turn": func(ctx context.Context, t *team) solvers.Result { return takeTurns(ctx, t.searches()) },
	"scan":             func(ctx context.Context, t *team) solvers.Result { return t.withTester(t.sequential)(ctx) },
	"walk":             func(ctx context.Context, t *team) solvers.Result { return race(ctx, t.workers()) },
	"walk without a record": func(ctx context.Context, t *team) solvers.Result {
		t.record = nil
		return race(ctx, t.workers())
	},
	"scan after the clauses' candidates": func(ctx context.Context, t *team) solvers.Result {
		t.withTester(t.deterministic)(ctx)
		return t.withTester(t.sequential)(ctx)
	},
}

func TestEachSearchAgainstBruteForce(t *testing.T) {
	seen := map[bool]int{}
	for seed := range 1000 {
		f := cnftest.Random(cnftest.Rand(seed), 12)
		b, sat := read(t, f), len(cnftest.Models(f)) > 0
		if b.blocked != nil {
			continue
		}
		seen[sat]++
		for name, run := range alone {
			r := run(t.Context(), newTeam(b, seed%4, uint64(seed), ample))
			if !r.Verdict.Decided() || sat != (r.Verdict == solvers.Sat) || sat && !cnftest.Satisfies(f, r.Model) {
				t.Fatalf("seed %d, %s: %v, satisfiable is %v", seed, name, r.Note, sat)
			}
		}
	}
	if seen[true] < 100 || seen[false] < 100 {
		t.Errorf("the sample is one-sided: %v", seen)
	}
}

func TestStoppedSearchProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	b := read(t, cnftest.Pigeons(3))
	for name, run := range alone {
		team := newTeam(b, 1, 0, ample)
		if r := run(ctx, team); r.Verdict != solvers.Unknown {
			t.Errorf("%s: %v", name, r.Note)
		}
		for block := range team.record {
			if team.record[block].Load() != 0 {
				t.Errorf("%s recorded untested candidates of block %d", name, block)
			}
		}
	}
}

func TestSearchesShareTheRecord(t *testing.T) {
	team := newTeam(read(t, cnftest.Pigeons(3)), 2, 0, ample)
	const candidates = 1 << 12
	var tested int64
	counting := func(run func(*tester) solvers.Result) solvers.Result {
		return team.withTester(func(own *tester) solvers.Result {
			defer func() { tested += own.tested }()
			return run(own)
		})(t.Context())
	}
	if r := counting(func(own *tester) solvers.Result { return team.random(own, 1) }); r.Verdict != solvers.Unknown || tested != candidates/4 {
		t.Fatalf("one of four workers: %v after %d tests", r.Verdict, tested)
	}
	if r := counting(team.sequential); r.Verdict != solvers.Unsat || tested != candidates {
		t.Errorf("the scan: %v after %d tests in all, want %d", r.Verdict, tested, candidates)
	}
}

func TestFullClauseRecordsBothCandidates(t *testing.T) {
	// The first clause is all ones, and rules out all zeros.
	f := cnftest.Read(t, "1 2 3 4 5 6 7 8 9 10 0  1 0  -1 2 0  -2 0")
	team := newTeam(read(t, f), 0, 0, ample)
	if r := team.withTester(team.deterministic)(t.Context()); r.Verdict != solvers.Unsat {
		t.Fatal(r.Note)
	}
	for _, c := range []uint64{0, 1<<10 - 1} {
		if team.record.viable(c/64)>>(c%64)&1 != 0 {
			t.Errorf("%010b is not recorded", c)
		}
	}
}

func TestProbesKeepTheirPrefix(t *testing.T) {
	f := &cnf.Formula{}
	for v := cnf.Lit(1); v < 60; v += 3 {
		f.Add(v, v+1, v+2)
	}
	for prefix, worker := range newTeam(read(t, f), 2, 0, ample).workers() {
		r := worker(t.Context())
		if r.Verdict != solvers.Sat || !cnftest.Satisfies(f, r.Model) || r.Model[59] != (prefix&1 != 0) || r.Model[60] != (prefix&2 != 0) {
			t.Errorf("worker %d: %v, %v", prefix, r.Note, r.Model)
		}
	}
}

func TestPermutation(t *testing.T) {
	list := func(digits int, seed uint64) []uint64 {
		p, values := newPermutation(digits, rand.NewPCG(seed, 0)), make([]uint64, 1<<digits)
		for i := range values {
			values[i] = p.at(uint64(i))
		}
		return values
	}
	for digits := range 14 {
		for i, value := range slices.Sorted(slices.Values(list(digits, uint64(digits)))) {
			if value != uint64(i) {
				t.Fatalf("%d digits: %d is left out", digits, i)
			}
		}
	}
	if slices.Equal(list(8, 1), list(8, 2)) {
		t.Error("the seed makes no difference")
	}
}

func TestTheRaceHasWorkersThatFollowTheSeed(t *testing.T) {
	b := read(t, cnftest.Random3SAT(cnftest.Rand(1), 20, 30))
	var models []cnf.Model
	for seed := range uint64(2) {
		workers := newTeam(b, 2, seed, ample).searches()[2:]
		if len(workers) != 4 {
			t.Fatalf("%d workers for p = 2", len(workers))
		}
		models = append(models, takeTurns(t.Context(), workers).Model)
	}
	if slices.Equal(models[0], models[1]) {
		t.Errorf("both seeds lead to %v", models[0])
	}
}

func TestTheJoinDropsFinishedColumns(t *testing.T) {
	j := newJoin(read(t, cnftest.Read(t, "1 2 0 2 3 0 3 4 0 4 5 0")), ample)
	if r := j.run(newMeter(t.Context())); r.Verdict != solvers.Sat || j.columns != 2 || j.rows.len() != 1 {
		t.Errorf("%v, with %d rows of %d columns", r.Note, j.rows.len(), j.columns)
	}
}
