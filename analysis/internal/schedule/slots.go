package schedule

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

// slots limits how many pieces of work run at once. Waiters are served in order.
type slots struct {
	free    *semaphore.Weighted
	waiting atomic.Int32
}

func newSlots(n int) *slots { return &slots{free: semaphore.NewWeighted(int64(n))} }

func (s *slots) acquire(ctx context.Context) bool {
	s.waiting.Add(1)
	defer s.waiting.Add(-1)
	return s.free.Acquire(ctx, 1) == nil
}

// do runs work when there is a slot, unless ctx ends first.
func (s *slots) do(ctx context.Context, work func()) {
	if s.acquire(ctx) {
		defer s.free.Release(1)
		work()
	}
}

// firstSlice is how long resumable work may run before it needs a slot.
const firstSlice = 250 * time.Millisecond

// timeShare runs work that can be interrupted and resumed, until it reports
// that it is done or ctx ends. The first time slice starts at once, so a fresh
// edit never waits behind another document's hard problem. A slice is cut short
// only for someone who waits, and each is twice as long as the last.
func (s *slots) timeShare(ctx context.Context, work func(context.Context) (done bool)) {
	for length, holding := firstSlice, false; !s.slice(ctx, length, holding, work); length, holding = 2*length, true {
		if !s.acquire(ctx) {
			return
		}
	}
}

// slice runs work for at least the given length, and releases the slot if it is holding one.
func (s *slots) slice(ctx context.Context, length time.Duration, holding bool, work func(context.Context) bool) (done bool) {
	ctx, cancel := context.WithCancel(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		for wait := length; sleep(ctx, wait); wait = firstSlice {
			holding = holding || s.free.TryAcquire(1)
			if !holding || s.waiting.Load() > 0 {
				cancel()
			}
		}
	}()
	defer func() {
		cancel()
		<-watched
		if holding {
			s.free.Release(1)
		}
	}()
	return work(ctx)
}
