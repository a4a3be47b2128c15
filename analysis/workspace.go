// Package analysis says what there is to know about a DIMACS text: diagnostics,
// verdicts, explanations and edits. It speaks byte offsets, and serves the
// language server and the command line alike.
//
// A [Snapshot] is one version of a text with all that has been found out about
// it. A [Document] is a series of snapshots, analysed in the background. A
// [Workspace] shares the processors among its documents.
package analysis

import (
	"go.uber.org/zap"

	"github.com/cnfls/cnfls/analysis/internal/schedule"
)

// Workspace is what open documents have in common.
type Workspace struct {
	log  *zap.Logger
	pool *schedule.Pool
}

// NewWorkspace returns a workspace that logs faults to log.
func NewWorkspace(log *zap.Logger) *Workspace {
	return &Workspace{log, schedule.NewPool(log)}
}
