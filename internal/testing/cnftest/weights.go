package cnftest

import (
	"math/big"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// SomeWeights draws small fractions for most literals of f. Some are 0, and for
// odd seeds some are negative.
func SomeWeights(seed int, f *cnf.Formula) map[cnf.Lit]*big.Rat {
	r, weights := Rand(seed+7), map[cnf.Lit]*big.Rat{}
	for _, v := range Vars(f.NumVars) {
		if r.IntN(4) == 0 {
			continue
		}
		for _, l := range []cnf.Lit{v.Lit(true), v.Lit(false)} {
			if r.IntN(6) > 0 {
				weights[l] = big.NewRat(r.Int64N(12)-int64(seed%2*4), 1+r.Int64N(6))
			}
		}
	}
	return weights
}

// WeightedSum adds up, for the distinct values that the models give to vars,
// the product of their weights. A literal without a weight weighs 1.
func WeightedSum(models []cnf.Model, vars []cnf.Var, weights map[cnf.Lit]*big.Rat) *big.Rat {
	sum, seen := new(big.Rat), map[string]bool{}
	for _, m := range models {
		key := make([]byte, len(m))
		for _, v := range vars {
			if m[v] {
				key[v] = 1
			}
		}
		if seen[string(key)] {
			continue
		}
		seen[string(key)] = true
		product := big.NewRat(1, 1)
		for _, v := range vars {
			if w := weights[v.Lit(m[v])]; w != nil {
				product.Mul(product, w)
			}
		}
		sum.Add(sum, product)
	}
	return sum
}
