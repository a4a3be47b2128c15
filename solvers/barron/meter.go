package barron

import (
	"context"
	"runtime"
)

// pollWork is the work between two looks at the context, in literals or words.
const pollWork = 1 << 14

// meter counts the work of one goroutine and tells it when to stop.
type meter struct {
	ctx     context.Context
	work    int64
	due     int64
	stopped bool
}

// spend adds work, and reports whether to go on.
func (m *meter) spend(work int) bool {
	if m.work += int64(work); m.work >= m.due {
		m.poll()
	}
	return !m.stopped
}

func (m *meter) poll() {
	// The searches may outnumber the cores. Taking turns keeps them from
	// starving each other or the rest of the process.
	runtime.Gosched()
	m.due, m.stopped = m.work+pollWork, m.ctx.Err() != nil
}
