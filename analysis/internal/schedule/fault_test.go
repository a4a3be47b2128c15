package schedule

import (
	"context"
	"errors"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/internal/engines"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func satisfiable() query.Problem {
	return query.Problem{Formula: cnftest.Formula(2, cnf.Clause{1}, cnf.Clause{1, 2})}
}

func answering(result solvers.Result) solvers.Engine {
	return cnftest.EngineFunc(func(*cnf.Formula) solvers.Result { return result })
}

// spoiled gives the run a checked solution, and then makes it false.
func spoiled(ctx context.Context, r *Run) {
	model := cnf.Model{false, true, false}
	r.Decide(ctx, answering(solvers.Result{Verdict: solvers.Sat, Model: model}))
	model[1] = false
}

func TestAFailedCheckWithdrawsTheAnswerAndClearsTheCache(t *testing.T) {
	for name, ask := range map[string]func(context.Context, *Run){
		"core": func(ctx context.Context, r *Run) {
			r.Decide(ctx, answering(solvers.Result{Verdict: solvers.Unsat}))
			r.explain()
		},
		"backbone": func(ctx context.Context, r *Run) {
			spoiled(ctx, r)
			r.explain()
		},
		"hover": func(ctx context.Context, r *Run) {
			spoiled(ctx, r)
			r.Probe(ctx, func() cnf.Var { return 2 }, func() {})
		},
		"next solution": func(ctx context.Context, r *Run) {
			spoiled(ctx, r)
			if _, err := r.NextSolution(ctx, satisfiable()); !bug.Is(err) {
				t.Errorf("next solution: got %v", err)
			}
		},
	} {
		core, logged := observer.New(zap.ErrorLevel)
		d, plan := NewPool(zap.New(core)).Open(func() {}), Plan{Problem: satisfiable, Small: true, Patience: time.Hour}
		cache, r := d.session, d.NewRun(plan)
		ask(t.Context(), r)
		r.RunEngine(t.Context(), engines.CDCL, 0) // too late
		if f := r.Findings(); !bug.Is(f.Withdrawn) || f.Verdict().Decided() || f.Solving() || len(f.Outcomes) > 0 || logged.Len() != 1 {
			t.Errorf("%s: %d logged, %+v", name, logged.Len(), f)
		}
		r.Retire()

		next := d.NewRun(plan)
		next.Start(false)
		verdict := next.Verdict(t.Context()).Verdict()
		next.Retire()
		if d.Close(); verdict != solvers.Sat || d.session == cache {
			t.Errorf("%s: the next version is %v; it kept the answer cache: %v", name, verdict, d.session == cache)
		}
	}
}

func TestTheCoreSearchOverrulesAnExternalSolverWithoutBlamingUs(t *testing.T) {
	core, logged := observer.New(zap.ErrorLevel)
	r := NewPool(zap.New(core)).NewRun(Plan{Problem: satisfiable})
	r.record(findings.Outcome{Engine: engines.External, Decision: query.Decision{Verdict: solvers.Unsat}})
	if _, err := r.FindCore(t.Context()); !errors.Is(err, query.ErrSatisfiable) || r.Findings().Verdict() != solvers.Sat || logged.Len() > 0 {
		t.Errorf("got %v, %d logged, %+v", err, logged.Len(), r.Findings())
	}
}
