package count

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"time"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/query/internal/enumerate"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func mustCount(t *testing.T, ctx context.Context, f *cnf.Formula, shown []cnf.Var, projected bool, opts solvers.Options) Result {
	t.Helper()
	result, err := Models(ctx, f, shown, projected, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantExact(t *testing.T, name any, got Result, want int64) {
	t.Helper()
	if !got.Exact || got.N.Cmp(big.NewInt(want)) != 0 {
		t.Fatalf("%v: got %+v, want exactly %d", name, got, want)
	}
}

func TestCountAgainstBruteForce(t *testing.T) {
	for seed := range 1200 {
		f := cnftest.Seeded(seed, 10)
		models, shown := cnftest.Models(f), cnftest.SomeVars(seed, f)
		wantExact(t, seed, mustCount(t, t.Context(), f, nil, false, solvers.Options{}), int64(len(models)))
		wantExact(t, seed, mustCount(t, t.Context(), f, shown, true, solvers.Options{}), int64(cnftest.Projections(models, shown)))
	}
}

// sparseFormula has few clauses, so it has many models and falls apart easily.
func sparseFormula(seed, numVars int) *cnf.Formula {
	r := cnftest.Rand(seed)
	f := &cnf.Formula{NumVars: numVars}
	for range numVars/2 + r.IntN(2*numVars) {
		sat.Add(sat.Builder{Formula: f}, cnftest.RandomClause(r, numVars, 2+r.IntN(3)), seed%2 == 0 && r.IntN(4) == 0)
	}
	return f
}

// searchOf searches a part as it is, without simplifying it first.
func searchOf(t *testing.T, p part, model cnf.Model, cache *Cache) *search {
	p.f = normalized(work.NewMeter(t.Context()), p.f)
	return newSearch(t.Context(), newCounter(t.Context(), nil, solvers.Options{}, cache), p, model)
}

func TestSearchAgainstBruteForce(t *testing.T) {
	bounds := 0
	for seed := range 300 {
		f := sparseFormula(seed, 11)
		models, shown := cnftest.Models(f), allVars(f.NumVars)
		if len(models) == 0 {
			continue
		}
		if seed%4 > 1 {
			shown = cnftest.SomeVars(seed, f)
		}
		model, want := models[seed%len(models)], int64(cnftest.Projections(models, shown))
		p := wholePart(f, shown, true)
		e := searchOf(t, p, model, nil)
		if n := cubeSize(e.Meter, p, model); n.Int64() < 1 || n.Int64() > want {
			t.Fatalf("seed %d: a cube of %d among %d", seed, n, want)
		}
		start := e.Done()
		n, exact := e.run()
		wantExact(t, seed, Result{N: n, Exact: exact}, want)

		for stop := start; stop < e.Done(); stop += (e.Done()-start)/20 + 1 {
			cut := searchOf(t, p, model, nil)
			cut.StopAt(stop, context.Canceled)
			if n, exact := cut.run(); n.Int64() < 1 || n.Int64() > want || exact && n.Int64() != want {
				t.Fatalf("seed %d, stopped at %d: got %d (exact: %v) of %d", seed, stop, n, exact, want)
			} else if !exact && n.Int64() > 1 {
				bounds++
			}
		}
	}
	if bounds == 0 {
		t.Error("no interruption left a bound above 1")
	}
}

// The count is also that of Tsukimoto's engine, and a projected one that of
// listing the solutions. Little memory leaves room for small tables only.
func TestCountAgreesAcrossMethods(t *testing.T) {
	branched := 0
	for seed := range 3 {
		f := cnftest.Random3SAT(cnftest.Rand(seed), 36, 64+8*seed)
		want, err := tsukimoto.Count(t.Context(), f, 0)
		if err != nil {
			t.Fatal(err)
		}
		got := mustCount(t, t.Context(), f, nil, false, solvers.Options{Memory: 320 << 10})
		if wantExact(t, seed, got, want.Int64()); slices.Equal(got.Methods, []string{"branching", "dynamic programming"}) {
			branched++
		}
		shown := allVars(6)
		first := solvers.Run(t.Context(), cdcl.Engine{}, f, solvers.Options{}).Model
		listing, seen := enumerate.New(f, shown, first, solvers.Options{}), 0
		for m := first; m != nil; seen++ {
			if m, err = listing.Next(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		wantExact(t, seed, mustCount(t, t.Context(), f, shown, true, solvers.Options{}), int64(seen))
	}
	if branched == 0 {
		t.Error("no count took both branching and tables")
	}
}

func TestCountUnderShortBudgets(t *testing.T) {
	for seed := range 150 {
		f := sparseFormula(seed, 10)
		shown, models := cnftest.SomeVars(seed, f), cnftest.Models(f)
		check := func(got Result, want int) {
			if order := got.N.Cmp(big.NewInt(int64(want))); order > 0 || got.Exact && order != 0 {
				t.Fatalf("seed %d: got %+v of %d", seed, got, want)
			}
		}
		for step := range 12 {
			check(mustCount(t, t.Context(), f, nil, false, solvers.Options{Memory: 256 << step}), len(models))
			check(mustCount(t, cnftest.EndAfter(t, step), f, nil, false, solvers.Options{}), len(models))
			check(mustCount(t, cnftest.EndAfter(t, step), f, shown, true, solvers.Options{}), cnftest.Projections(models, shown))
		}
	}
}

func TestCountWorkedExamples(t *testing.T) {
	for _, c := range cnftest.Worked(t) {
		wantExact(t, c.Name, mustCount(t, t.Context(), cnftest.Load(t, c.Path), nil, false, solvers.Options{}), c.Models)
	}
}

func TestCountSATLIB(t *testing.T) {
	for name, want := range map[string]int64{"satlib-uf/uf20-01.cnf": 8, "satlib-uf/uf50-01.cnf": 24} {
		f := cnftest.Load(t, cnftest.CorpusPath(t, name))
		wantExact(t, name, mustCount(t, t.Context(), f, nil, false, solvers.Options{}), want)
	}
}

// beside returns the conjunction of formulas, each on variables of its own.
func beside(formulas ...*cnf.Formula) *cnf.Formula {
	all := sat.Builder{Formula: &cnf.Formula{}}
	for _, f := range formulas {
		offset := cnf.Var(all.NumVars)
		for i := range f.Len() {
			var c cnf.Clause
			for _, l := range f.Clause(i) {
				c = append(c, (l.Var() + offset).Lit(l > 0))
			}
			sat.Add(all, c, f.IsXOR(i))
		}
		all.NumVars = int(offset) + f.NumVars
	}
	return all.Formula
}

func TestCountWithHopelessComponent(t *testing.T) {
	hopeless := cnftest.Pigeons(14)
	easy := cnftest.Formula(3, cnf.Clause{1, 2, 3})
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if got := mustCount(t, ctx, beside(easy, hopeless), nil, false, solvers.Options{}); got.Exact || got.N.Sign() != 0 {
		t.Errorf("beside a satisfiable component: got %+v, want at least 0", got)
	}
	// It is larger than the hopeless one, so its turn comes second.
	refutable := cnftest.Random3SAT(cnftest.Rand(1), 220, 9000)
	wantExact(t, "beside an unsatisfiable component", mustCount(t, t.Context(), beside(hopeless, refutable), nil, false, solvers.Options{}), 0)
}

func TestCountBeyondMachineWords(t *testing.T) {
	const copies = 3000
	f := beside(slices.Repeat([]*cnf.Formula{cnftest.Formula(3, cnf.Clause{1, -2})}, copies)...)
	want := new(big.Int).Exp(big.NewInt(6), big.NewInt(copies), nil)
	if got := mustCount(t, t.Context(), f, nil, false, solvers.Options{}); !got.Exact || got.N.Cmp(want) != 0 {
		t.Errorf("got a count of %d bits (exact: %v), want 6^%d", got.N.BitLen(), got.Exact, copies)
	}
}

func TestCountLongXORs(t *testing.T) {
	// Each row has a variable that no later row has, so all are independent.
	const numVars, rows = 300, 260
	f, r := &cnf.Formula{NumVars: numVars}, cnftest.Rand(1)
	for v := cnf.Var(1); v <= rows; v++ {
		c := cnf.Clause{v.Lit(true)}
		for u := v + 1; u <= numVars; u++ {
			if r.IntN(2) == 0 {
				c = append(c, u.Lit(r.IntN(2) == 0))
			}
		}
		f.AddXOR(c...)
	}
	got := mustCount(t, t.Context(), f, nil, false, solvers.Options{})
	if wantExact(t, "all variables", got, 1<<(numVars-rows)); !slices.Equal(got.Methods, []string{"Gaussian elimination"}) {
		t.Errorf("counted by %s", got.Methods)
	}
	wantExact(t, "the last ten", mustCount(t, t.Context(), f, allVars(numVars)[numVars-10:], true, solvers.Options{}), 1<<10)
}

// A projected count needs the solver, so the planted one is asked.
func TestAFailedCheckIsAnErrorAndNoLowerBound(t *testing.T) {
	f := cnftest.Formula(3, cnf.Clause{1, 2}, cnf.Clause{2, 3})
	for name, engine := range map[string]cnftest.EngineFunc{
		"panic": func(*cnf.Formula) solvers.Result { panic("boom") },
		"false model": func(f *cnf.Formula) solvers.Result {
			return solvers.Result{Verdict: solvers.Sat, Model: cnf.NewModel(f.NumVars)}
		},
	} {
		if got, err := countWith(t.Context(), engine, wholePart(f, []cnf.Var{1}, true), solvers.Options{}, nil); !bug.Is(err) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
	whole, falseModel := wholePart(f, nil, false), cnf.NewModel(3)
	for name, step := range map[string]func(*counter){
		"preparation": func(c *counter) { c.prepared(t.Context(), whole, falseModel) },
		"search":      func(c *counter) { newSearch(t.Context(), c, whole, falseModel) },
	} {
		c := newCounter(t.Context(), nil, solvers.Options{}, nil)
		if step(c); !bug.Is(c.fault) {
			t.Errorf("the %s took a false model: %v", name, c.fault)
		}
	}
}
