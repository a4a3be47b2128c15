package count

import (
	"context"
	"math/big"
	"slices"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"
)

// WeightedResult is a sum of the weights of models.
type WeightedResult struct {
	// Sum is a lower bound unless Exact is set. It is nil if no bound is known.
	Sum     *big.Rat
	Exact   bool
	Methods []string
}

// Weighted is [Models] where each model counts for the product of the weights
// of its shown literals. A literal without a weight has the weight 1.
//
// The search sees only integers other than 0: a literal of weight 0 is made
// false, and a factor is taken out of each variable's two weights. Unless a
// weight is negative, each model then counts for at least 1, and the lower
// bounds of an unfinished search hold as they do without weights.
func Weighted(ctx context.Context, f *cnf.Formula, shown []cnf.Var, projected bool, byLit map[cnf.Lit]*big.Rat, opts solvers.Options) (WeightedResult, error) {
	whole := wholePart(f, shown, projected)
	whole.weights = make(weights, f.NumVars+1)
	var numerator, denominator product
	var weightless []cnf.Lit
	negative := false
	for v := cnf.Var(1); int(v) <= f.NumVars; v++ {
		pos, neg := byLit[v.Lit(true)], byLit[v.Lit(false)]
		if !whole.shown[v] || pos == nil && neg == nil {
			continue
		}
		if ctx.Err() != nil {
			return WeightedResult{}, nil
		}
		pos, neg = orOne(pos), orOne(neg)
		negative = negative || pos.Sign() < 0 || neg.Sign() < 0
		factor := neg
		switch {
		case pos.Sign() == 0:
			weightless = append(weightless, v.Lit(true))
		case neg.Sign() == 0:
			weightless, factor = append(weightless, v.Lit(false)), pos
		case pos.Cmp(neg) != 0:
			ratio := new(big.Rat).Quo(pos, neg)
			whole.weights[v] = &pair{ratio.Num(), ratio.Denom()}
			factor = new(big.Rat).Quo(neg, new(big.Rat).SetInt(ratio.Denom()))
		}
		numerator.times(factor.Num())
		denominator.times(factor.Denom())
	}
	if len(weightless) > 0 {
		whole.f = f.Subset(sat.Indices(f.Len()))
		for _, l := range weightless {
			whole.f.Add(-l)
		}
	}
	result, err := countWith(ctx, cdcl.Engine{}, whole, opts, nil)
	if err != nil || negative && !result.Exact {
		return WeightedResult{Methods: result.Methods}, err
	}
	numerator.times(result.N)
	return WeightedResult{new(big.Rat).SetFrac(numerator.shifted(0), denominator.shifted(0)), result.Exact, result.Methods}, nil
}

func orOne(weight *big.Rat) *big.Rat {
	if weight == nil {
		return big.NewRat(1, 1)
	}
	return weight
}

// pair has the weights of a variable's positive and negative literal.
type pair [2]*big.Int

// weights is indexed by variable. An entry is nil where both literals weigh 1,
// and the whole is nil in a count without weights.
type weights []*pair

func (w weights) has(v cnf.Var) bool { return w != nil && w[v] != nil }

func (w weights) of(v cnf.Var) *pair {
	if w == nil {
		return nil
	}
	return w[v]
}

func (w weights) hasAny(c component) bool { return w != nil && slices.ContainsFunc(c, w.has) }

// within returns the weights of a component whose variables are numbered from
// 1, or nil if it has none.
func (w weights) within(c component) weights {
	if !w.hasAny(c) {
		return nil
	}
	renumbered := make(weights, len(c)+1)
	for k, v := range c {
		renumbered[k+1] = w[v]
	}
	return renumbered
}

// times multiplies n by the weights of the literals, and returns it.
func (w weights) times(n *big.Int, lits []cnf.Lit) *big.Int {
	if w == nil {
		return n
	}
	var factors product
	for _, l := range lits {
		if w.has(l.Var()) {
			factors.times(w[l.Var()][l.Index()&1])
		}
	}
	return n.Mul(n, factors.shifted(0))
}

// weighClause counts a part with weights that is a free variable or one plain
// clause, as [countClause] does. For any other it returns nil.
func weighClause(p part) *big.Int {
	if p.f.Len() > 1 || p.f.HasXOR() {
		return nil
	}
	var all product
	var unweighted uint
	for v, w := range p.weights {
		if w != nil {
			all.times(new(big.Int).Add(w[0], w[1]))
		} else if p.shown[v] {
			unweighted++
		}
	}
	n := all.shifted(unweighted)
	if p.f.Len() == 0 || p.hidesAny() {
		return n
	}
	falsifying := slices.Clone(p.f.Clause(0))
	for k, l := range falsifying {
		falsifying[k] = -l
	}
	return n.Sub(n, p.weights.times(big.NewInt(1), falsifying))
}
