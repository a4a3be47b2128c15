package tsukimoto

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// branching never takes the grid.
type branching struct{}

func (branching) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	return solveByBranching(ctx, f, opts.Memory)
}

// expect checks the verdict and the count. solvers.Run checks the model.
func expect(t *testing.T, e solvers.Engine, f *cnf.Formula, want *big.Int) {
	t.Helper()
	verdict := solvers.Unsat
	if want.Sign() > 0 {
		verdict = solvers.Sat
	}
	r := solvers.Run(t.Context(), e, f, solvers.Options{})
	if r.Verdict != verdict || r.Count.Cmp(want) != 0 {
		t.Fatalf("%v with count %v (%v, %v), want %v models of\n%.2000s", r.Verdict, r.Count, r.Note, r.Fault, want, cnftest.DIMACS(f))
	}
}

func bruteForce(f *cnf.Formula) *big.Int { return big.NewInt(int64(len(cnftest.Models(f)))) }

func TestWorked(t *testing.T) {
	for _, c := range cnftest.Worked(t) {
		t.Run(c.Name, func(t *testing.T) {
			f := cnftest.Load(t, c.Path)
			expect(t, branching{}, f, big.NewInt(c.Models))
			if f.NumLits() <= 12 {
				expect(t, Engine{Grid: true}, f, big.NewInt(c.Models))
			}
		})
	}
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range 1000 {
		f := cnftest.Random(cnftest.Rand(seed), 10)
		expect(t, branching{}, f, bruteForce(f))
	}
}

// Sparse formulas in random orders give branching trees, like terms, and
// borders of both kinds, which the heuristics' good orders would hide.
func TestAnyOrderGivesTheCount(t *testing.T) {
	for seed := range 400 {
		r := cnftest.Rand(seed)
		f := &cnf.Formula{NumVars: 12}
		for f.Len() < 4+seed%24 {
			if c, holds := cnftest.RandomClause(r, 12, 2+r.IntN(3)).Normalize(nil); !holds && len(c) > 1 {
				f.Add(c...)
			}
		}
		var order []cnf.Var
		for _, i := range r.Perm(f.NumVars) {
			order = append(order, cnf.Var(i+1))
		}
		x := newExpansion(t.Context(), 0)
		x.product, x.seen = newProduct(x.Meter, f, nil), make([]int64, f.NumVars+1)
		x.tree = newTree(x.product, order, 1<<20)
		x.tree.listBorders(x.product)
		want := bruteForce(f)
		for _, tableBits := range []int{0, 3, 6, maxTableBits} {
			clear(x.known)
			x.tree.planTables(x.product, tableBits)
			if got := x.below(0).big(); got.Cmp(want) != 0 {
				t.Fatalf("order %v with tables of %d bits gives %v, want %v for\n%s", order, tableBits, got, want, cnftest.DIMACS(f))
			}
		}
	}
}

// Past brute force and past a machine word, the two ways to expand check each other.
func TestTablesAgreeWithTerms(t *testing.T) {
	tabled := false
	for seed := range 12 {
		f := cnftest.Random3SAT(cnftest.Rand(seed), 40+5*seed, 34+2*seed)
		var counts []*big.Int
		var terms []int64
		for _, tablesAfter := range []int64{0, math.MaxInt64} {
			x := newExpansion(t.Context(), 0)
			x.product = newProduct(x.Meter, f, nil)
			if err := x.plan(engineTrial); err != nil {
				t.Fatal(err)
			}
			x.tablesAfter = tablesAfter
			counts, terms = append(counts, x.below(0).big()), append(terms, x.terms)
			if m, err := x.model(); err != nil || !cnftest.Satisfies(f, m) {
				t.Fatalf("seed %d: model %v, %v", seed, m, err)
			}
		}
		if counts[0].Cmp(counts[1]) != 0 {
			t.Errorf("seed %d: counts %v", seed, counts)
		}
		tabled = tabled || terms[0] != terms[1]
	}
	if !tabled {
		t.Error("no formula used tables")
	}
}

func TestGridAgainstBruteForce(t *testing.T) {
	for seed := range 72 {
		r := cnftest.Rand(seed)
		f := &cnf.Formula{NumVars: 1 + r.IntN(5)}
		for room := seed % 9; room > 0; {
			size := min(room, []int{0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 5}[r.IntN(16)])
			f.Add(cnftest.RandomClause(r, f.NumVars, size)...)
			room -= size
		}
		expect(t, Engine{Grid: true}, f, bruteForce(f))
	}
}

func upTo(last int) cnf.Clause {
	var c cnf.Clause
	for v := 1; v <= last; v++ {
		c = append(c, cnf.Lit(v))
	}
	return c
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

// noTwoInARow has the Fibonacci number F(n+2) of models.
func noTwoInARow(n int) *cnf.Formula {
	f := &cnf.Formula{}
	for v := cnf.Lit(1); int(v) < n; v++ {
		f.Add(-v, -(v + 1))
	}
	return f
}

func TestLargeCounts(t *testing.T) {
	one := big.NewInt(1)
	t.Run("unused variables", func(t *testing.T) {
		expect(t, branching{}, cnftest.Formula(200, cnf.Clause{7}), power(2, 199))
		expect(t, Engine{Grid: true}, cnftest.Formula(200, cnf.Clause{7}), power(2, 199))
	})
	t.Run("one long clause", func(t *testing.T) {
		for _, n := range []int{63, 64, 65, 700} {
			expect(t, Engine{}, cnftest.Formula(0, upTo(n)), new(big.Int).Sub(power(2, int64(n)), one))
		}
	})
	t.Run("chain", func(t *testing.T) {
		a, b := big.NewInt(1), big.NewInt(2)
		for range 5000 {
			a, b = b, a.Add(a, b)
		}
		expect(t, Engine{}, noTwoInARow(5000), a)
	})
	t.Run("hub", func(t *testing.T) {
		f := &cnf.Formula{}
		for v := cnf.Lit(2); v < 6002; v += 2 {
			f.Add(1, v, v+1)
		}
		expect(t, Engine{}, f, new(big.Int).Add(power(4, 3000), power(3, 3000)))
	})
	t.Run("exactly one, far over the width limit", func(t *testing.T) {
		f := cnftest.Formula(0, upTo(80))
		for _, a := range upTo(80) {
			for _, b := range upTo(int(a) - 1) {
				f.Add(-a, -b)
			}
		}
		expect(t, Engine{}, f, big.NewInt(80))
	})
}

var corpusCounts = []struct {
	name   string
	models int64
}{
	{"satlib-uf/uf20-01.cnf", 8},
	{"satlib-uf/uf50-01.cnf", 24},
	{"satlib-uuf/uuf50-01.cnf", 0},
	{"satlib-dubois/dubois100.cnf", 0},
	{"satlib-pret/pret150_75.cnf", 0},
	{"puzzles/4_rooks.cnf", 24},
}

func TestCorpus(t *testing.T) {
	for _, c := range corpusCounts {
		expect(t, Engine{}, cnftest.Load(t, cnftest.CorpusPath(t, c.name)), big.NewInt(c.models))
	}
}

// Propagation and the cache change no count, so only the work shows them.
func TestWhatSavesBranches(t *testing.T) {
	branches := func(f *cnf.Formula) int64 {
		x := newExpansion(t.Context(), 0)
		x.headStart = 1 << 40
		if _, err := x.count(f, engineTrial); err != nil {
			t.Fatal(err)
		}
		return x.terms
	}
	if n := branches(cnftest.Read(t, "1 0  -1 2 0  -2 3 0  -3 4 0")); n != 0 {
		t.Errorf("%d branches, although the unit clause forces every variable", n)
	}
	// Either value of any variable forces a conflict.
	if n := branches(cnftest.Read(t, "1 2 0  -1 -2 0  2 3 0  -2 -3 0  1 3 0  -1 -3 0")); n != 0 {
		t.Errorf("%d branches pass propagation on an odd cycle", n)
	}
	if n := branches(noTwoInARow(24)); n > 10*24 {
		t.Errorf("%d branches on a chain, whose components repeat", n)
	}
}

// Moving variables to the root changes the work and not the count.
func TestSlicing(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 44, 80)
	p := newProduct(work.NewMeter(t.Context()), f, nil)
	const memory, tableBits = 16 << 20, 14
	whole := bestTree(p, memory)
	if before, after := whole.planTables(p, tableBits), whole.slice(p, tableBits, math.Inf(1)).planTables(p, tableBits); after > before/2 {
		t.Errorf("slicing takes the worst case from %g to %g steps", before, after)
	}
	x := newExpansion(t.Context(), memory)
	if x.product = p; x.plan(1e6) != nil || x.tree.planTables(p, tableBits) > whole.planTables(p, tableBits)/2 {
		t.Error("the plan is not sliced")
	}
	want := big.NewInt(0)
	for _, l := range []cnf.Lit{1, -1} { // Each half has a tree of its own.
		half, err := Count(t.Context(), assume(f, l), 0)
		if err != nil {
			t.Fatal(err)
		}
		want.Add(want, half.Rsh(half, 1))
	}
	if r := solvers.Run(t.Context(), Engine{}, f, solvers.Options{Memory: memory}); r.Verdict != solvers.Sat || r.Count.Cmp(want) != 0 {
		t.Errorf("%v, want %v solutions", r.Note, want)
	}
}

func TestNotes(t *testing.T) {
	xor := &cnf.Formula{}
	xor.AddXOR(1, 2)
	wide := cnftest.Random3SAT(cnftest.Rand(1), 200, 700)
	for _, c := range []struct {
		engine  Engine
		f       *cnf.Formula
		memory  int64
		verdict solvers.Verdict
		note    string
	}{
		{Engine{}, cnftest.Formula(2, cnf.Clause{1, 2}), 0, solvers.Sat, "satisfiable, 3 solutions by the grid; constant term 1/2"},
		{Engine{}, cnftest.Formula(2, cnf.Clause{1, 2}), 1 << 20, solvers.Sat, "satisfiable, 3 solutions by branching; constant term 1/2"},
		{Engine{}, cnftest.Formula(0, upTo(quickLiterals)), 0, solvers.Sat, "satisfiable, 1023 solutions by the grid; constant term 511/512"},
		{Engine{}, noTwoInARow(7), 0, solvers.Sat, "satisfiable, 34 solutions by branching; constant term -1007/1024"},
		{Engine{}, cnftest.Read(t, "1 0 -1 0"), 0, solvers.Unsat, "unsatisfiable, the constant term is -1 by the grid"},
		{Engine{}, cnftest.Pigeons(3), 0, solvers.Unsat, "unsatisfiable, branching counts 0, so the constant term is -1"},
		{Engine{}, xor, 0, solvers.Skipped, "no XOR lines"},
		{Engine{}, wide, 4 << 20, solvers.Skipped, "skipped, a trial of branching at width "},
		{Engine{}, cnftest.Random3SAT(cnftest.Rand(1), 1000, 4000), 4 << 20, solvers.Skipped, " or more is too wide for a trial"},
		{Engine{}, noTwoInARow(5000), 2 << 20, solvers.Skipped, "skipped, the factors do not fit in 2 MB"},
		{Engine{Grid: true}, xor, 0, solvers.Skipped, "no XOR lines"},
		{Engine{Grid: true}, wide, 0, solvers.Skipped, "2,100 literals are over the grid's limit of 16"},
	} {
		r := solvers.Run(t.Context(), c.engine, c.f, solvers.Options{Memory: c.memory})
		if r.Verdict != c.verdict || !strings.Contains(r.Note.String(), c.note) {
			t.Errorf("got %v, %q; want %v, %q", r.Verdict, r.Note, c.verdict, c.note)
		}
		if c.engine.Grid {
			continue
		}
		count, err := Count(t.Context(), c.f, c.memory)
		if r.Verdict.Decided() && (err != nil || count.Cmp(r.Count) != 0) || !r.Verdict.Decided() && (err == nil || count != nil) {
			t.Errorf("Count gives %v, %v where the engine says %q", count, err, r.Note)
		}
	}
}

// With room for few terms, the count is right or absent.
func TestForgettingTerms(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(2), 16, 26)
	want := bruteForce(f)
	var refilled, overflowed bool
	for memory := int64(1 << 8); memory < 1<<22; memory *= 2 {
		x := newExpansion(t.Context(), 0)
		x.product = newProduct(x.Meter, f, nil)
		if err := x.plan(engineTrial); err != nil {
			t.Fatal(err)
		}
		x.memory, x.tablesAfter = memory, math.MaxInt64
		switch got := x.below(0).big(); {
		case errors.Is(x.Err(), errTermsOverflow):
			overflowed = true
		case got.Cmp(want) != 0:
			t.Fatalf("%v models in %d bytes, want %v", got, memory, want)
		default:
			refilled = refilled || x.refills < maxRefills
		}
	}
	if !refilled || !overflowed {
		t.Errorf("refilled %v, overflowed %v, want both", refilled, overflowed)
	}
}

// An unwinding expansion sees zeros everywhere, and none may become a verdict.
func TestCancelAtEveryPoll(t *testing.T) {
	for _, c := range []struct {
		engine Engine
		f      *cnf.Formula
	}{
		{Engine{}, cnftest.Random3SAT(cnftest.Rand(3), 22, 50)},
		{Engine{}, noTwoInARow(400)},
		{Engine{}, cnftest.Random3SAT(cnftest.Rand(3), 30, 28)},
		{Engine{Grid: true}, cnftest.Formula(3, cnf.Clause{1, 2}, cnf.Clause{-1, 3}, cnf.Clause{-3})},
	} {
		want := solvers.Run(t.Context(), c.engine, c.f, solvers.Options{})
		var notes []string
		for polls := 0; ; polls++ {
			r := solvers.Run(cnftest.EndAfter(t, polls), c.engine, c.f, solvers.Options{})
			if r.Fault != nil || r.Verdict != solvers.Unknown && r.Verdict != solvers.Sat || r.Count != nil && r.Count.Cmp(want.Count) != 0 {
				t.Fatalf("after %d polls: %+v", polls, r)
			}
			if r.Verdict == solvers.Sat {
				break
			}
			notes = append(notes, r.Note.String())
		}
		for _, phase := range []string{"stopped while", "stopped after"} {
			if !slices.ContainsFunc(notes, func(note string) bool { return strings.HasPrefix(note, phase) }) {
				t.Errorf("no note starts with %q in %q", phase, notes)
			}
		}
	}
	if _, err := Count(cnftest.EndAfter(t, 0), cnftest.Pigeons(3), 0); !errors.Is(err, context.Canceled) {
		t.Errorf("Count fails with %v, want the context's error", err)
	}
}
