package ask

import (
	"context"
	"errors"
	"math/big"

	"github.com/cnfls/cnfls/solvers"
)

// WeightedQuestions are about the weights that a file gives its literals.
type WeightedQuestions interface {
	// WeightedCount adds up the weights of the solutions that Count counts. Before
	// it starts, it calls warn for each doubt about the weights.
	WeightedCount(ctx context.Context, warn func(string)) (WeightedCount, error)
}

// WeightedCount is the sum of the weights of a file's solutions.
type WeightedCount struct {
	// Verdict does not follow from Sum: weights can be 0, or cancel.
	Verdict solvers.Verdict
	// Sum is a lower bound unless Exact is set. It is nil if no bound is known.
	Sum   *big.Rat
	Exact bool
	// Decimal words Sum for a reader, as in "0.58", "about 0.333333" or "at least 0.2".
	Decimal   string
	Method    string
	Projected bool
}

// ErrWeights marks a file whose weights do not mean one thing.
var ErrWeights = errors.New("the weights are unclear")
