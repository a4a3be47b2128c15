package query

import (
	"context"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query/internal/mcs"
)

// FindCorrection returns a minimal correction set (MCS): clauses and assumptions
// without which the problem is satisfiable, and none of which can stay. The set
// is small in practice, but not always the smallest. It is empty if the problem
// is satisfiable.
func FindCorrection(ctx context.Context, p Problem, opts solvers.Options) (_ Subset, err error) {
	defer bug.Recover(&err)
	f, err := p.assumed()
	if err != nil {
		return Subset{}, err
	}
	clauses, err := mcs.Find(ctx, f, opts)
	if err != nil {
		return Subset{}, err
	}
	return p.subset(clauses), nil
}
