package query

import (
	"context"
	"math/big"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query/internal/count"
)

// Total is a number of solutions.
type Total struct {
	N *big.Int
	// Exact is false if the budget ran out, and N is only a lower bound.
	Exact bool
	// Methods names what found N, such as "Gaussian elimination". It is empty if
	// the formula does not fit in the memory budget.
	Methods []string
}

// Count counts the solutions over the formula's variables, or over the shown
// ones if the problem is projected.
func Count(ctx context.Context, p Problem, opts solvers.Options) (_ Total, err error) {
	defer bug.Recover(&err)
	f, err := p.assumed()
	if err != nil {
		return Total{}, err
	}
	result, err := count.Models(ctx, f, p.Shown, p.Projected, opts)
	return Total(result), err
}
