package tsukimoto

import (
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/algebra"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/frequency"
)

const (
	quickPoints     = 1 << 18
	maxPoints       = 1 << 27
	pointsPerSecond = 20e6 // more than any machine sums, so as to skip only what must fail
	// gridBytes is the garbage of the search for a grid.
	gridBytes = 8 << 20
)

// solveByGrid is the algorithm of section 9.2.
func solveByGrid(ctx context.Context, f *cnf.Formula, memory int64) solvers.Result {
	n := f.NumLits()
	if n > algebra.MaxOccurrences {
		return solvers.Skip("the grid for %v literals has at least 2^%d points, and the limit is %d literals",
			solvers.Number(n), n, algebra.MaxOccurrences)
	}
	if memory = memoryOrDefault(memory); gridBytes+int64(f.NumVars) > memory {
		return solvers.Skip("%v", tooLarge(memory))
	}
	if f.Len() > n { // An empty clause is the factor 0, and there may be millions.
		f = cnf.FromFlat(f.NumVars, nil, []uint32{0}, nil)
	}
	limit := float64(maxPoints)
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, max(quickPoints, time.Until(deadline).Seconds()*pointsPerSecond))
	}
	g, ok := chooseGrid(ctx, f.NumLits(), limit)
	switch {
	case ctx.Err() != nil:
		return solvers.Result{Note: solvers.Notef("stopped while choosing the frequencies")}
	case !ok:
		return solvers.Skip("the grid for %d literals has too many points for the budget", n)
	}
	count, points := countOnGrid(ctx, f, g)
	if count == nil {
		return solvers.Result{Note: solvers.Notef("stopped after %v of %v grid points", solvers.Number(points), solvers.Number(g.Points()))}
	}
	return conclude(count, func() (cnf.Model, error) { return modelOnGrid(ctx, f, g) })
}

// chooseGrid takes the paper's four variables while their grid is quick to sum,
// and else whichever of four, two and one has the smallest grid.
func chooseGrid(ctx context.Context, n int, limit float64) (best frequency.Grid, found bool) {
	if g, ok := frequency.Search(ctx, n, 4, min(limit, quickPoints)); ok {
		return g, true
	}
	for _, dims := range []int{1, 2, 4} {
		if g, ok := frequency.Search(ctx, n, dims, limit); ok {
			best, found, limit = g, true, g.Points()
		}
	}
	return best, found
}

// countOnGrid returns a nil count when ctx ends.
func countOnGrid(ctx context.Context, f *cnf.Formula, g frequency.Grid) (count *big.Int, points int64) {
	form := algebra.Relax(f)
	c, points := form.ConstantTerm(ctx, g)
	if c == nil {
		return nil, points
	}
	return form.Models(c, f.NumVars), points
}

// modelOnGrid fixes the variables of a satisfiable f one by one, with a sum for each.
func modelOnGrid(ctx context.Context, f *cnf.Formula, g frequency.Grid) (cnf.Model, error) {
	m := cnf.NewModel(f.NumVars)
	for f.Len() > 0 {
		l := f.Clause(0)[0]
		rest := assume(f, l)
		smaller, ok := chooseGrid(ctx, rest.NumLits(), g.Points())
		if !ok {
			smaller = g
		}
		switch count, _ := countOnGrid(ctx, rest, smaller); {
		case count == nil:
			return nil, ctx.Err()
		case count.Sign() > 0:
			f, g = rest, smaller
			m.Set(l)
		default:
			f = assume(f, -l)
			m.Set(-l)
		}
	}
	return m, nil
}

// assume returns what remains of f when l is true.
func assume(f *cnf.Formula, l cnf.Lit) *cnf.Formula {
	rest := &cnf.Formula{NumVars: f.NumVars}
	for i := range f.Len() {
		if c := f.Clause(i); !slices.Contains(c, l) {
			rest.Add(slices.DeleteFunc(slices.Clone(c), func(k cnf.Lit) bool { return k == -l })...)
		}
	}
	return rest
}
