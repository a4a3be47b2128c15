package dumitrescu

import (
	"context"
	"errors"
	"math"

	"github.com/cnfls/cnfls/internal/work"
)

// pollInterval is also how often the work limit is checked. It thus decides at
// which step a seed's search gives up, and the note gives that step.
const pollInterval = work.PollInterval + 1

var errWorkLimit = errors.New("the search has reached its work limit")

// budget is a work meter, in literals and clauses touched, with a limit that is
// checked at its polls.
type budget struct {
	work.Meter
	lastPoll, limit int64
}

func newBudget(ctx context.Context) *budget {
	b := &budget{Meter: *work.NewMeter(ctx), limit: math.MaxInt64}
	b.PollEvery(pollInterval, func() {
		b.lastPoll = b.Done()
		if b.lastPoll > b.limit {
			b.Stop(errWorkLimit)
		}
	})
	return b
}

// allow limits the work from the last poll on.
func (b *budget) allow(units int64) { b.limit = b.lastPoll + units }
