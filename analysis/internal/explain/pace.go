package explain

import (
	"cmp"
	"context"
	"time"
)

// About a tenth of a millisecond of work.
const workPerPoll = 1 << 13

// pacer polls a context by the work done.
type pacer struct {
	ctx      context.Context
	work     int64 // in literals or clauses visited: a repeatable clock
	nextPoll int64
	err      error
}

func newPacer(ctx context.Context) *pacer { return &pacer{ctx: ctx} }

// resume goes on under another context.
func (p *pacer) resume(ctx context.Context) { p.ctx, p.nextPoll, p.err = ctx, 0, nil }

// spend counts work, and reports whether more may follow.
func (p *pacer) spend(work int) bool {
	if p.work += int64(work); p.work >= p.nextPoll && p.err == nil {
		p.nextPoll, p.err = p.work+workPerPoll, p.ctx.Err()
	}
	return p.err == nil
}

// stop ends the work for the given reason.
func (p *pacer) stop(reason error) { p.err = cmp.Or(p.err, reason) }

// share returns a context for a step that may take 1/parts of the time that is
// left, so that the steps after it get some too.
func share(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
	}
	return context.WithCancel(ctx)
}
