package schedule

import (
	"context"
	"slices"
	"time"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

const (
	// A minimal core of up to maxArgued clauses comes with its argument, if that takes no more than arguingTime.
	maxArgued   = 180
	arguingTime = 2 * time.Second
)

// argue returns a minimal core with an argument that cites just its clauses, or
// with none. In a small problem it takes another core if that reads shorter.
func (r *Run) argue(ctx context.Context, problem query.Problem, core query.Core) (query.Core, *query.Explanation, error) {
	if !core.Minimal || len(core.Clauses) > maxArgued || len(problem.Assumptions) > 0 {
		return core, nil, nil
	}
	ctx, cancel := work.Within(ctx, arguingTime)
	defer cancel()
	own, err := query.Why(ctx, problem.Only(core.Clauses...), 0, r.plan.Options)
	if err != nil || len(own.Cited()) != len(core.Clauses) {
		return core, nil, unlessInterrupted(err)
	}
	if !r.plan.Small || len(core.Clauses) == problem.Formula.Len() || leansOnSolver(own) {
		return core, &own, nil
	}
	free, err := query.Why(ctx, problem, 0, r.plan.Options)
	if err != nil || len(free.Steps) == 0 || len(free.Steps) > len(own.Steps) || leansOnSolver(free) {
		return core, &own, unlessInterrupted(err)
	}
	other, err := query.CoreSearch{Start: free.Cited()}.Run(ctx, problem, r.plan.Options)
	if err != nil || !other.Minimal || len(other.Clauses) != len(free.Cited()) {
		return core, &own, unlessInterrupted(err)
	}
	return other, &free, nil
}

func leansOnSolver(e query.Explanation) bool {
	return slices.ContainsFunc(e.Steps, func(s query.Step) bool { return s.Kind == query.StepSearch })
}

func unlessInterrupted(err error) error {
	if work.Interrupted(err) {
		return nil
	}
	return err
}

// Why answers [query.Why] about the plan's problem, perhaps with more variables
// that are in no clause. A document's refutation is of the core that it shows.
func (r *Run) Why(ctx context.Context, problem query.Problem, v cnf.Var) (query.Explanation, error) {
	f := r.Findings()
	if r.document != nil && len(problem.Assumptions) == 0 {
		if f = r.Verdict(ctx); f.Verdict() == solvers.Unsat && !r.plan.Huge {
			f = r.await(ctx, arguingTime, func(f findings.Findings) bool { return f.CoreDone || f.Verdict() != solvers.Unsat })
		}
	}
	switch {
	case f.Withdrawn != nil:
		return query.Explanation{}, f.Withdrawn
	case f.Argument != nil:
		return *f.Argument, nil
	case len(f.Blamed()) > 0 && len(problem.Assumptions) == 0:
		problem = problem.Only(f.Blamed()...)
	}
	e, err := query.Why(ctx, problem, v, r.plan.Options)
	return e, r.Checked("the search for an argument", err)
}

// WhySoon returns the argument for a variable that the backbone has found to be
// forced, but waits only a moment. The search goes on in the background, so
// asking again may find it.
func (r *Run) WhySoon(ctx context.Context, v cnf.Var) (e query.Explanation) {
	if find := r.arguer(v); find != nil {
		e = r.forced.ask(ctx, r, v, find)
	}
	return e
}

// StartWhy starts the search of [Run.WhySoon] without waiting, and reports whether there is one.
func (r *Run) StartWhy(v cnf.Var) bool {
	find := r.arguer(v)
	if find != nil {
		r.forced.start(r, v, find)
	}
	return find != nil
}

// arguer returns the search for a variable's argument, or nil if it is not known to be forced.
func (r *Run) arguer(v cnf.Var) func(context.Context) query.Explanation {
	backbone := r.Findings().Backbone
	if backbone == nil || !backbone.Status(v).Forced() {
		return nil
	}
	return func(ctx context.Context) query.Explanation {
		// Without an argument the hover only points to Why, and a failed check is on the board.
		e, err := backbone.Why(ctx, v)
		_ = r.Checked("the search for an argument", err)
		return e
	}
}
