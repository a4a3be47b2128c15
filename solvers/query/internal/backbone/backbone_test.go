package backbone

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func probe(t *testing.T, b *Backbone, ctx context.Context, v cnf.Var) Status {
	status, err := b.Probe(ctx, v)
	if err != nil {
		t.Errorf("variable %d: %v", v, err)
	}
	return status
}

func TestBackboneAgainstBruteForce(t *testing.T) {
	ways := map[string]func(b *Backbone, vars []cnf.Var) error{
		"Compute": func(b *Backbone, _ []cnf.Var) error { return b.Compute(t.Context()) },
		"Probe, interrupted": func(b *Backbone, vars []cnf.Var) error {
			for _, v := range vars {
				for polls := 0; probe(t, b, cnftest.EndAfter(t, polls), v) == Open; {
					polls++
				}
			}
			return nil
		},
		"both at once": func(b *Backbone, vars []cnf.Var) error {
			var group sync.WaitGroup
			defer group.Wait()
			for _, v := range vars {
				group.Go(func() {
					if probe(t, b, t.Context(), v) == Open {
						t.Errorf("variable %d stayed open", v)
					}
				})
			}
			return b.Compute(t.Context())
		},
		"resumed": func(b *Backbone, _ []cnf.Var) error {
			for polls := 0; !b.search.probeAll(cnftest.EndAfter(t, polls)); {
				polls++
			}
			return b.Compute(t.Context())
		},
	}
	for seed := range 800 {
		f := cnftest.Seeded(seed, 9)
		models := cnftest.Models(f)
		if len(models) == 0 {
			continue
		}
		for name, settle := range ways {
			b := New(f, models[seed%len(models)], solvers.Options{Seed: uint64(seed)})
			if err := settle(b, cnftest.Vars(f.NumVars)); err != nil {
				t.Fatalf("seed %d, %s: %v", seed, name, err)
			}
			for _, v := range cnftest.Vars(f.NumVars) {
				if got, want := b.Status(v), cnftest.StatusIn(models, v, Free, AlwaysTrue, AlwaysFalse); got != want {
					t.Fatalf("seed %d, %s: variable %d has status %d, want %d", seed, name, v, got, want)
				}
			}
		}
	}
}

// guardedPigeons forces variable 1, by a pigeonhole problem that holds when it is false.
func guardedPigeons(holes int) *cnf.Formula {
	pigeons := cnftest.Pigeons(holes)
	f := &cnf.Formula{}
	for i := range pigeons.Len() {
		c := cnf.Clause{1}
		for _, l := range pigeons.Clause(i) {
			c = append(c, (l.Var() + 1).Lit(l > 0))
		}
		f.Add(c...)
	}
	return f
}

func TestBackboneKeepsToTheMemoryBudget(t *testing.T) {
	f := guardedPigeons(7)
	model := cnf.NewModel(f.NumVars)
	model.Set(1)
	cnftest.MemoryMatters(t, func(ctx context.Context, opts solvers.Options) error {
		_, err := New(f, model, opts).Probe(ctx, 1)
		return err
	})
}

// No test could wait for variable 1, so Compute never gets past it to the last variable.
func TestProbeOvertakesCompute(t *testing.T) {
	f := guardedPigeons(14)
	helper, last := cnf.Lit(f.NumVars+1), cnf.Lit(f.NumVars+2)
	f.Add(-last, helper)
	f.Add(-last, -helper)
	model := cnf.NewModel(f.NumVars)
	model.Set(1)

	b := New(f, model, solvers.Options{Seed: 1})
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- b.Compute(ctx) }()
	for b.Status(helper.Var()) == Open {
		runtime.Gosched()
	}
	if got := probe(t, b, t.Context(), last.Var()); got != AlwaysFalse {
		t.Errorf("the last variable has status %d", got)
	}
	if got := probe(t, b, cnftest.EndAfter(t, 20), 1); got != Open {
		t.Errorf("the hard variable has status %d", got)
	}
	cancel()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("Compute returned %v", err)
	}
}

func TestBackboneRefusesFalseModel(t *testing.T) {
	f := cnftest.Formula(2, cnf.Clause{1})
	for _, model := range []cnf.Model{nil, cnf.NewModel(2)} {
		b := New(f, model, solvers.Options{Seed: 1})
		if err := b.Compute(t.Context()); !bug.Is(err) {
			t.Errorf("model %v: Compute returned %v", model, err)
		}
		for _, v := range []cnf.Var{0, 1, 2, 3} {
			if got, err := b.Probe(t.Context(), v); got != Open || bug.Is(err) != (v == 1 || v == 2) {
				t.Errorf("model %v: variable %d has status %d, with the error %v", model, v, got, err)
			}
		}
	}
}

// The work meter counts the same in every run, so it shows how the work grows.
func TestLadderTakesLinearWork(t *testing.T) {
	work := func(n cnf.Lit) int {
		f := cnftest.Ladder(n)
		model := solvers.Run(t.Context(), cdcl.Engine{}, f, solvers.Options{}).Model
		b, ctx := New(f, model, solvers.Options{}), cnftest.EndAfter(t, 1<<30)
		if err := b.Compute(ctx); err != nil {
			t.Fatal(err)
		}
		if i := slices.IndexFunc(cnftest.Vars(f.NumVars), func(v cnf.Var) bool { return b.Status(v) != Free }); i >= 0 {
			t.Fatalf("variable %d of a ladder of %d is not free", i+1, n)
		}
		return 1<<30 - ctx.Left()
	}
	if small, large := work(500), work(5000); large > 15*small {
		t.Errorf("ten times the size takes %d polls, after %d", large, small)
	}
}
