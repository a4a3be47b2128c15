package lsp

import (
	"runtime/debug"
	"time"
)

// releasePause lets requests on a closed document end, and documents that are
// closed together share one release.
const releasePause = time.Second

// releaseMemory gives the memory of closed documents back to the system. An
// idle server allocates nothing, so left alone it would collect only minutes later.
func (s *server) releaseMemory() {
	for {
		select {
		case <-s.closings:
		case <-s.ctx.Done():
			return
		}
		waitFor(s.ctx.Done(), releasePause)
		// A release stalls requests for a moment, so it waits until the closing has stopped.
		if s.ctx.Err() == nil && len(s.closings) == 0 {
			debug.FreeOSMemory()
		}
	}
}
