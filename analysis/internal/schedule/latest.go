package schedule

import (
	"context"
	"sync"

	"github.com/cnfls/cnfls/internal/work"
)

// latest works in the background on the last that was asked of one kind of
// question, and keeps its answer. The zero value is ready for use.
type latest[Question comparable, Answer any] struct {
	mu    sync.Mutex
	asked *pending[Question, Answer]
}

type pending[Question comparable, Answer any] struct {
	question Question
	cancel   context.CancelFunc
	done     chan struct{}
	answer   Answer // once done
}

// Moment limits the wait for an answer that a request can do without. Under load
// the request may wake 20 ms late, and a hover has 50 ms in all.
func (r *Run) Moment(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, r.plan.Patience*4/3)
}

// ask returns the answer if it is there or comes in a moment, and else the zero value.
func (l *latest[Question, Answer]) ask(ctx context.Context, r *Run, q Question, find func(context.Context) Answer) (none Answer) {
	asked := l.start(r, q, find)
	ctx, cancel := r.Moment(ctx)
	defer cancel()
	select {
	case <-asked.done:
	case <-ctx.Done():
	}
	select {
	case <-asked.done:
		return asked.answer
	default:
		return none
	}
}

func (l *latest[Question, Answer]) start(r *Run, q Question, find func(context.Context) Answer) *pending[Question, Answer] {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.asked != nil {
		if l.asked.question == q {
			return l.asked
		}
		l.asked.cancel()
	}
	ctx, cancel := work.Within(r.ctx, r.plan.ExplainBudget)
	asked := &pending[Question, Answer]{question: q, cancel: cancel, done: make(chan struct{})}
	l.asked = asked
	r.jobs.start(func() {
		defer close(asked.done)
		defer cancel()
		asked.answer = find(ctx)
	})
	return asked
}
