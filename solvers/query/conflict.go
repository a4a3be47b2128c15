package query

import (
	"context"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/conflict"
)

// Conflict is a part of a problem's assumptions that no solution of its formula satisfies.
type Conflict struct {
	// Assumptions are in the problem's order. There are none if the formula alone has no solution.
	Assumptions []cnf.Lit
	// Minimal says that the rest can hold without any one of them, and Smallest
	// that no fewer of the problem's assumptions conflict.
	Minimal, Smallest bool
}

// FindConflict returns the fewest assumptions that conflict, or [ErrSatisfiable].
// Where the fewest are costly to find, it settles for a minimal conflict. When
// ctx ends, it returns the smallest so far, or ctx's error if there is none.
func FindConflict(ctx context.Context, p Problem, opts solvers.Options) (_ Conflict, err error) {
	defer bug.Recover(&err)
	if err := p.check(); err != nil {
		return Conflict{}, err
	}
	found, err := conflict.Find(ctx, p.Formula, p.distinctAssumptions(), opts)
	return Conflict(found), err
}

func (p Problem) distinctAssumptions() []cnf.Lit {
	var distinct []cnf.Lit
	seen := map[cnf.Lit]bool{}
	for _, l := range p.Assumptions {
		if !seen[l] {
			seen[l], distinct = true, append(distinct, l)
		}
	}
	return distinct
}
