package schedule

import (
	"context"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/cnfls/cnfls/internal/bug"
)

// jobs tracks goroutines, so that none outlives its owner.
type jobs struct {
	log     *zap.Logger
	mu      sync.Mutex
	closed  bool
	running sync.WaitGroup
}

// start runs work in the background, behind a panic guard.
func (j *jobs) start(work func()) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.closed {
		return
	}
	j.running.Go(func() {
		defer bug.Guard(j.log, "background work")
		work()
	})
}

// close waits for the jobs, and lets no more start.
func (j *jobs) close() {
	j.mu.Lock()
	j.closed = true
	j.mu.Unlock()
	j.running.Wait()
}

// sleep reports whether d passed before ctx ended.
func sleep(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
