package explain

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func statusIn(models []cnf.Model, v cnf.Var) Status {
	switch {
	case projections(models, []cnf.Var{v}) == 2:
		return Free
	case models[0][v]:
		return AlwaysTrue
	}
	return AlwaysFalse
}

func TestBackboneAgainstBruteForce(t *testing.T) {
	ways := map[string]func(b *Backbone, vars []cnf.Var) error{
		"Compute": func(b *Backbone, _ []cnf.Var) error { return b.Compute(t.Context()) },
		"Settle, interrupted": func(b *Backbone, vars []cnf.Var) error {
			for _, v := range vars {
				for polls := 0; b.Settle(cnftest.EndAfter(t, polls), v) == Open; {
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
					if b.Settle(t.Context(), v) == Open {
						t.Errorf("variable %d stayed open", v)
					}
				})
			}
			return b.Compute(t.Context())
		},
		"resumed": func(b *Backbone, _ []cnf.Var) error {
			for polls := 0; !b.prober.settleAll(cnftest.EndAfter(t, polls)); {
				polls++
			}
			return b.Compute(t.Context())
		},
	}
	for seed := range 800 {
		f := randomFormula(seed, 9)
		models := cnftest.Models(f)
		if len(models) == 0 {
			continue
		}
		for name, settle := range ways {
			b := NewBackbone(f, models[seed%len(models)], uint64(seed))
			if err := settle(b, allVars(f.NumVars)); err != nil {
				t.Fatalf("seed %d, %s: %v", seed, name, err)
			}
			for _, v := range allVars(f.NumVars) {
				if got, want := b.Status(v), statusIn(models, v); got != want {
					t.Fatalf("seed %d, %s: variable %d has status %d, want %d", seed, name, v, got, want)
				}
			}
		}
	}
}

// Variable 1 is forced only by a pigeonhole problem that no test could wait
// for, so Compute never gets past it to the last variable.
func TestSettleOvertakesCompute(t *testing.T) {
	pigeons := cnftest.Pigeons(14)
	f := &cnf.Formula{}
	for i := range pigeons.Len() {
		c := cnf.Clause{1}
		for _, l := range pigeons.Clause(i) {
			c = append(c, (l.Var() + 1).Lit(l > 0))
		}
		f.Add(c...)
	}
	helper, last := cnf.Lit(f.NumVars+1), cnf.Lit(f.NumVars+2)
	f.Add(-last, helper)
	f.Add(-last, -helper)
	model := cnf.NewModel(f.NumVars)
	model.Set(1)

	b := NewBackbone(f, model, 1)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- b.Compute(ctx) }()
	for b.Status(helper.Var()) == Open {
		runtime.Gosched()
	}
	if got := b.Settle(t.Context(), last.Var()); got != AlwaysFalse {
		t.Errorf("the last variable has status %d", got)
	}
	if got := b.Settle(cnftest.EndAfter(t, 20), 1); got != Open {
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
		b := NewBackbone(f, model, 1)
		if err := b.Compute(t.Context()); !errors.Is(err, errNoModel) {
			t.Errorf("model %v: Compute returned %v", model, err)
		}
		for _, v := range []cnf.Var{0, 1, 2, 3} {
			if got := b.Settle(t.Context(), v); got != Open {
				t.Errorf("model %v: variable %d has status %d", model, v, got)
			}
		}
	}
}
