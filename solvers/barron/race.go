package barron

import (
	"context"
	"sync"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
)

// search is one of the parallel algorithms. It returns soon after ctx ends.
type search func(ctx context.Context) solvers.Result

// race is algorithm 8. It runs the searches at once until one decides or all
// give up, and returns when none is left running.
func race(ctx context.Context, searches []search) solvers.Result {
	ctx, stopAll := context.WithCancel(ctx)
	defer stopAll()
	var (
		running sync.WaitGroup
		first   sync.Once
		answer  solvers.Result
		faults  = make(chan error, len(searches))
	)
	for _, s := range searches {
		running.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					faults <- bug.Panicked(p)
					stopAll()
				}
			}()
			if r := s(ctx); r.Verdict.Decided() {
				first.Do(func() { answer = r })
				stopAll()
			}
		})
	}
	running.Wait()
	if len(faults) > 0 {
		panic(<-faults) // solvers.Run guards only this goroutine; the error keeps the search's stack
	}
	return answer
}

// takeTurns runs the searches one after the other, so that the same one always answers.
func takeTurns(ctx context.Context, searches []search) solvers.Result {
	for i := 0; i < len(searches) && ctx.Err() == nil; i++ {
		if r := searches[i](ctx); r.Verdict.Decided() {
			return r
		}
	}
	return solvers.Result{}
}
