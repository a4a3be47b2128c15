package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/redundant"
)

// WhyNeeded asks whether the clause of an origin says anything that the rest of
// the problem does not. If so, the explanation has one solution: an assignment
// that only this clause forbids. If not, it has an argument that the clause
// cannot be false, in which a step that cites the clause uses that it is false.
func WhyNeeded(ctx context.Context, p Problem, origin int, opts solvers.Options) (Explanation, error) {
	clauses, err := p.soleClauses([]int{origin})
	if err != nil {
		return Explanation{}, err
	}
	clause, denied := p.Formula.Clause(clauses[0]), p.Without(origin)
	if p.Formula.IsXOR(clauses[0]) && len(clause) > 0 {
		denied.Formula.AddXOR(slices.Concat(clause[1:], []cnf.Lit{-clause[0]})...)
	} else {
		for _, l := range clause {
			denied.Formula.Add(-l)
		}
	}
	for len(denied.Origins) < denied.Formula.Len() {
		denied.Origins = append(denied.Origins, origin)
	}
	return Why(ctx, denied, 0, opts)
}

// Redundancy is a set of clauses that the rest of a problem implies, so that
// removing them all keeps every solution.
type Redundancy struct {
	// Clauses are origins, in ascending order.
	Clauses []int
	// Complete says that each candidate that stays is needed once these are gone.
	Complete bool
}

// FindRedundant returns clauses that follow from the others, among those of the
// given origins. Of clauses that follow from each other, it keeps the shorter,
// and then the earlier. When ctx ends, it returns those that it has proved.
func FindRedundant(ctx context.Context, p Problem, among []int, opts solvers.Options) (_ Redundancy, err error) {
	defer bug.Recover(&err)
	candidates, err := p.soleClauses(among)
	if err != nil {
		return Redundancy{}, err
	}
	f, err := p.assumed()
	if err != nil {
		return Redundancy{}, err
	}
	removed, complete, err := redundant.Find(ctx, f, candidates, opts)
	return Redundancy{p.subset(removed).Clauses, complete}, err
}

// soleClauses checks the problem, and returns the indices of the clauses of some
// origins, each of which must name just one.
func (p Problem) soleClauses(origins []int) ([]int, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	origins = slices.Compact(slices.Sorted(slices.Values(origins)))
	clauses := p.clausesWhere(func(origin int) bool { return has(origins, origin) })
	if named := len(p.subset(clauses).Clauses); named < len(origins) || named < len(clauses) {
		return nil, fmt.Errorf("each origin must name one clause, but %d of %d name any, and those name %d", named, len(origins), len(clauses))
	}
	return clauses, nil
}
