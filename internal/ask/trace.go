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
	// TracePapers returns the work of each of the papers' engines that run unasked, within the budget that they have then.
	TracePapers(ctx context.Context, style Style) (string, error)
}

// Papers stands in the place of an engine, in the arguments of cnfls.trace, for all that run unasked.
const Papers = "papers"
