package ask

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
)

// TraceQuestions are about how an engine comes to its answer.
type TraceQuestions interface {
	// Trace runs the named engine until ctx ends or the budget for explanations
	// runs out, and shows its work.
	Trace(ctx context.Context, engine string, style Style) (string, solvers.Verdict, error)
}
