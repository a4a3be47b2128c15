package query

import (
	"math/big"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestWeightedCountAgainstBruteForce(t *testing.T) {
	for seed := range 1500 {
		p := seeded(seed, 8)
		p.Weights = cnftest.SomeWeights(seed, p.Formula)
		want := cnftest.WeightedSum(modelsOf(p, whole(p)), p.shown(), p.Weights)
		if got := must(WeightedCount(t.Context(), p, defaults)); !got.Exact || got.Sum.Cmp(want) != 0 {
			t.Fatalf("seed %d: got %+v, want %v", seed, got, want)
		}
	}
}

func TestWeightsThatDoNotFitAreRefused(t *testing.T) {
	one := big.NewRat(1, 1)
	for _, weights := range []map[cnf.Lit]*big.Rat{{0: one}, {-3: one}, {1: nil}} {
		if got, err := WeightedCount(t.Context(), Problem{Formula: cnftest.Formula(2), Weights: weights}, defaults); err == nil {
			t.Errorf("%v: got %+v", weights, got)
		}
	}
}
