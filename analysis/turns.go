package analysis

import (
	"context"
	"sync/atomic"
	"time"
)

// turns limits how many pieces of work run at once. Waiters are served in order.
type turns struct {
	places  chan struct{}
	waiting atomic.Int32
}

func newTurns(places int) *turns { return &turns{places: make(chan struct{}, places)} }

func (t *turns) acquire(ctx context.Context) bool {
	t.waiting.Add(1)
	defer t.waiting.Add(-1)
	select {
	case t.places <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (t *turns) release() { <-t.places }

// do runs work when there is a place, unless ctx ends first.
func (t *turns) do(ctx context.Context, work func()) {
	if t.acquire(ctx) {
		defer t.release()
		work()
	}
}

// firstTurn is how long resumable work may run without a place.
const firstTurn = 250 * time.Millisecond

// share runs work that can be interrupted and resumed, until it reports that
// it is done or ctx ends. The first turn starts at once, so a fresh edit never
// waits behind another document's hard problem. A turn is cut short only for
// someone who waits, and each is twice as long as the last.
func (t *turns) share(ctx context.Context, work func(context.Context) (done bool)) {
	for length, placed := firstTurn, false; !t.turn(ctx, length, placed, work); length, placed = 2*length, true {
		if ctx.Err() != nil || !t.acquire(ctx) {
			return
		}
	}
}

func (t *turns) turn(ctx context.Context, length time.Duration, placed bool, work func(context.Context) bool) (done bool) {
	ctx, cancel := context.WithCancel(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		for wait := length; sleep(ctx, wait); wait = firstTurn {
			if !placed {
				select {
				case t.places <- struct{}{}:
					placed = true
				default:
				}
			}
			if !placed || t.waiting.Load() > 0 {
				cancel()
			}
		}
	}()
	defer func() {
		cancel()
		<-watched
		if placed {
			t.release()
		}
	}()
	return work(ctx)
}

// sleep reports whether d passed before ctx ended.
func sleep(ctx context.Context, d time.Duration) bool {
	return !await(ctx, nil, d) && ctx.Err() == nil
}

// await reports whether event closed before ctx ended and before d passed.
func await(ctx context.Context, event <-chan struct{}, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-event:
		return true
	case <-ctx.Done():
	case <-timer.C:
	}
	return false
}
