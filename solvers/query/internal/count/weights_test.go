package count

import (
	"context"
	"math/big"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestWeightedUnderAnyBudget(t *testing.T) {
	var bounds, unbounded int
	for seed := range 160 {
		f := sparseFormula(seed/2, 9)
		shown, projected := allVars(f.NumVars), seed%8 > 3
		if projected {
			shown = cnftest.SomeVars(seed, f)
		}
		byLit := cnftest.SomeWeights(seed, f)
		want := cnftest.WeightedSum(cnftest.Models(f), shown, byLit)
		check := func(ctx context.Context, memory int64) (exact bool) {
			got, err := Weighted(ctx, f, shown, projected, byLit, solvers.Options{Memory: memory})
			switch {
			case err != nil || got.Exact && got.Sum.Cmp(want) != 0 || got.Sum != nil && got.Sum.Cmp(want) > 0:
				t.Fatalf("seed %d: got %+v, %v of %v", seed, got, err, want)
			case got.Sum == nil:
				unbounded++
			case !got.Exact && got.Sum.Sign() > 0:
				bounds++
			}
			return got.Exact
		}
		if !check(t.Context(), 0) {
			t.Fatalf("seed %d: unfinished", seed)
		}
		for step := range 8 {
			check(t.Context(), 1024<<step)
			check(cnftest.EndAfter(t, 3*step), 0)
		}
	}
	if bounds == 0 || unbounded == 0 {
		t.Errorf("%d counts ended with a bound and %d without; want some of each", bounds, unbounded)
	}
}

func TestAnInterruptedWeightedSearchIsALowerBound(t *testing.T) {
	for seed := range 60 {
		f, r := sparseFormula(seed, 9), cnftest.Rand(seed)
		models, vars := cnftest.Models(f), allVars(f.NumVars)
		if len(models) == 0 {
			continue
		}
		w, byLit := make(weights, f.NumVars+1), map[cnf.Lit]*big.Rat{}
		for _, v := range vars {
			pos, neg := 1+r.Int64N(50), 1+r.Int64N(50)
			w[v] = &pair{big.NewInt(pos), big.NewInt(neg)}
			byLit[v.Lit(true)], byLit[v.Lit(false)] = big.NewRat(pos, 1), big.NewRat(neg, 1)
		}
		want := cnftest.WeightedSum(models, vars, byLit).Num()
		for stop, exact := int64(0), false; !exact; stop += stop/8 + 20 {
			p := wholePart(f, vars, true)
			p.weights = w
			e := searchOf(t, p, models[0], nil)
			e.StopAt(e.Done()+stop, context.Canceled)
			var n *big.Int
			if n, exact = e.run(); n.Cmp(want) > 0 || exact && n.Cmp(want) != 0 {
				t.Fatalf("seed %d, stopped at %d: got %d (exact: %v) of %d", seed, stop, n, exact, want)
			}
		}
	}
}
