// Package process notices that the editor has died while something else keeps its pipe open.
package process

import (
	"context"
	"os"
	"syscall"
	"time"
)

// Dies waits until a process dies or ctx ends, and reports whether it died. A
// process that cannot be seen at the start is in another container, or on a
// system without signal 0, and is not waited for.
func Dies(ctx context.Context, pid int) bool {
	if pid <= 0 {
		return false
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	if process.Signal(syscall.Signal(0)) != nil {
		return false
	}
	ticker := time.NewTicker(3 * time.Second)
	defer ticker.Stop()
	for process.Signal(syscall.Signal(0)) == nil {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return false
		}
	}
	return true
}
