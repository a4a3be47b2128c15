package ask

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// SolutionQuestions list what a formula allows.
type SolutionQuestions interface {
	// Solutions decides the formula, and with the verdict Sat returns a listing
	// over the variables that a count ranges over.
	Solutions(ctx context.Context) (solvers.Verdict, Listing, error)
}

// Listing walks through solutions, none twice, in memory that does not grow.
type Listing interface {
	// Next steps to the next solution, and reports whether there is one. It
	// returns the literals that the one before lacks, which for the first is all
	// of them, in ascending order. They are valid until the next call.
	Next(ctx context.Context) (changed []cnf.Lit, ok bool, err error)
}
