package cnftest

import (
	"context"
	"sync/atomic"
	"testing"
)

// EndAfter returns a context that ends once its Err has been called a number of
// times, which interrupts work at a repeatable point. Contexts made from it end
// with it, and their polls do not count.
func EndAfter(tb testing.TB, polls int) *Fuse {
	f := &Fuse{}
	f.Context, f.cancel = context.WithCancel(tb.Context())
	f.polls.Store(int64(polls))
	return f
}

// Fuse is the context of [EndAfter].
type Fuse struct {
	context.Context
	cancel context.CancelFunc
	polls  atomic.Int64
}

// Left returns how many polls are left. It goes below 0 with each poll after the end.
func (f *Fuse) Left() int { return int(f.polls.Load()) }

// Err implements [context.Context].
func (f *Fuse) Err() error {
	if f.polls.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}
