package query

import (
	"context"
	"math/big"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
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
func Count(ctx context.Context, p Problem, opts solvers.Options) (Total, error) {
	return countBy(ctx, count.Models, p, opts)
}

// Counter counts the versions of an edited problem. It keeps the counts of the
// parts that it has met, in about a quarter of the memory budget, so a count
// after a small edit redoes little. An interrupted count is not lost either.
// The zero value is ready to use. Its calls must not run concurrently.
type Counter struct{ cache count.Cache }

// Count is the function [Count], with the help of the earlier calls. Their
// problems may differ from this one in any way.
func (c *Counter) Count(ctx context.Context, p Problem, opts solvers.Options) (Total, error) {
	return countBy(ctx, c.cache.Models, p, opts)
}

type countFunc func(context.Context, *cnf.Formula, []cnf.Var, bool, solvers.Options) (count.Result, error)

func countBy(ctx context.Context, models countFunc, p Problem, opts solvers.Options) (_ Total, err error) {
	defer bug.Recover(&err)
	f, err := p.assumed()
	if err != nil {
		return Total{}, err
	}
	result, err := models(ctx, f, p.Shown, p.Projected, opts)
	return Total(result), err
}
