package schedule

import (
	"context"
	"sync"
	"time"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query"
)

// CountSoon has the solutions of a document's satisfiable problem counted in the
// background, within the budget for explanations, and waits only a moment. The
// counted problem is the plan's, with its shown variables. The result goes on
// the board. It reports false if there is to be no count.
func (r *Run) CountSoon(ctx context.Context, counted func() query.Problem) (findings.Findings, bool) {
	return r.countSoon(ctx, &r.countOnce, func() { r.count(counted()) }, func(f findings.Findings) bool { return f.Count != nil })
}

// WeighSoon is [Run.CountSoon] for a weighted count, which weigh makes.
func (r *Run) WeighSoon(ctx context.Context, weigh func(context.Context, solvers.Options) (findings.Weighted, error)) (findings.Findings, bool) {
	return r.countSoon(ctx, &r.weighOnce, func() {
		ctx, cancel := work.Within(r.ctx, r.plan.ExplainBudget)
		defer cancel()
		weighted, err := weigh(ctx, r.plan.Options)
		if r.Checked("weighted counting", err) != nil {
			weighted = findings.Weighted{}
		}
		r.board.Update(func(f *findings.Findings) {
			f.Weighted = &weighted
			f.Revision++
		})
	}, func(f findings.Findings) bool { return f.Weighted != nil })
}

func (r *Run) countSoon(ctx context.Context, once *sync.Once, count func(), done func(findings.Findings) bool) (findings.Findings, bool) {
	if f := r.Findings(); r.document == nil || r.plan.Huge || f.Verdict() != solvers.Sat {
		return f, false
	}
	once.Do(func() {
		var pause time.Duration
		if !r.plan.Small {
			pause = typingPause - time.Since(r.created)
		}
		r.later(pause, func() { r.pool.counts.do(r.ctx, count) })
	})
	f := r.await(ctx, r.plan.Patience, func(f findings.Findings) bool { return done(f) || f.Withdrawn != nil })
	return f, f.Withdrawn == nil
}

func (r *Run) count(problem query.Problem) {
	ctx, cancel := work.Within(r.ctx, r.plan.ExplainBudget)
	defer cancel()
	total, err := query.Count(ctx, problem, r.plan.Options)
	if r.Checked("counting", err) != nil {
		total = query.Total{}
	}
	r.board.Update(func(f *findings.Findings) {
		f.Count = &total
		f.Revision++
	})
}
