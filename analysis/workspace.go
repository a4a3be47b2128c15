// Package analysis says what there is to know about a DIMACS text: diagnostics,
// verdicts, explanations and edits. It speaks byte offsets, and serves the
// language server and the command line alike.
//
// A [Snapshot] is one version of a text with all that has been found out about
// it. A [Document] is a series of snapshots, analysed in the background. A
// [Workspace] shares the processors among its documents.
package analysis

import (
	"runtime"

	"go.uber.org/zap"
)

// Workspace is what open documents have in common.
type Workspace struct {
	log *zap.Logger
	// Each kind of work has its own places, so that none waits for another kind.
	verdicts, engines, explanations *turns
}

// NewWorkspace returns a workspace that logs faults to log.
func NewWorkspace(log *zap.Logger) *Workspace {
	cores := runtime.NumCPU()
	return &Workspace{
		log:          log,
		verdicts:     newTurns(max(2, cores/2)),
		engines:      newTurns(min(4, max(1, cores/4))),
		explanations: newTurns(max(2, cores/4)),
	}
}
