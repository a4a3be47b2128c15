package query

import (
	"context"
	"math/big"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/query/internal/count"
)

// WeightedTotal is the sum of the weights of a problem's solutions.
type WeightedTotal struct {
	// Sum can be 0 although there are solutions, if weights are 0 or cancel.
	Sum *big.Rat
	// Exact is false if the budget ran out. Then Sum is a lower bound, or nil if
	// none is known: with a negative weight, the rest could lower the sum.
	Exact bool
	// Methods is as in [Total].
	Methods []string
}

// WeightedCount adds up the weights of the solutions that [Count] counts, which
// is known as weighted model counting (WMC). A solution weighs the product of
// the problem's Weights for its literals, or for its shown literals if the
// problem is projected. An assumed literal keeps its weight.
func WeightedCount(ctx context.Context, p Problem, opts solvers.Options) (_ WeightedTotal, err error) {
	defer bug.Recover(&err)
	f, err := p.assumed()
	if err != nil {
		return WeightedTotal{}, err
	}
	result, err := count.Weighted(ctx, f, p.Shown, p.Projected, p.Weights, opts)
	return WeightedTotal(result), err
}
