package schedule

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestHardProblemsShareTheirSlots(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		shared := newSlots(2)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		start := time.Now()
		var running atomic.Int32
		var all sync.WaitGroup
		for i := range 5 {
			all.Go(func() {
				var worked time.Duration
				shared.timeShare(ctx, func(turn context.Context) bool {
					began := time.Now()
					if running.Add(1) > 2 && began.Sub(start) > firstSlice || worked == 0 && began != start {
						t.Errorf("problem %d started a turn at %v", i, began.Sub(start))
					}
					<-turn.Done()
					running.Add(-1)
					worked += time.Since(began)
					return false
				})
				if worked < 10*time.Second {
					t.Errorf("problem %d got %v of the minute", i, worked)
				}
			})
		}
		all.Wait()
	})
}

func TestALoneProblemIsNeverInterrupted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		newSlots(1).timeShare(t.Context(), func(turn context.Context) bool {
			if !sleep(turn, time.Minute) {
				t.Error("its turn was cut short")
			}
			return true
		})
	})
}
