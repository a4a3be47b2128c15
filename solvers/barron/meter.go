package barron

import (
	"context"
	"runtime"

	"github.com/cnfls/cnfls/internal/work"
)

// newMeter returns the work meter of one search, which counts literals or words.
// The searches may outnumber the cores, so each yields whenever it polls. That
// keeps them from starving each other or the rest of the process.
func newMeter(ctx context.Context) *work.Meter {
	m := work.NewMeter(ctx)
	m.PollEvery(1<<14, runtime.Gosched)
	return m
}
