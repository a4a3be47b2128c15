package ask

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
)

// TraceQuestions are about how an engine comes to its answer.
type TraceQuestions interface {
	// Trace runs the named engine until ctx ends or the budget for explanations
	// runs out, and shows its work. In Markdown, lines link to uri unless that is empty.
	Trace(ctx context.Context, engine string, markdown bool, uri string) (string, solvers.Verdict, error)
}
