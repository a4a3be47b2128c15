package tsukimoto

import (
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/algebra"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/frequency"
)

const (
	quickPoints = 1 << 18
	// Up to quickLiterals there is a grid of at most quickPoints.
	quickLiterals   = 10
	maxPoints       = 1 << 27
	pointsPerSecond = 20e6 // more than any machine sums, so as to skip only what must fail
	// gridBytes is the garbage of the search for a grid.
	gridBytes = 8 << 20
)

func gridFits(f *cnf.Formula, memory int64) bool { return gridBytes+int64(f.NumVars) <= memory }

// solveByGrid is the algorithm of section 9.2. The note names it as method.
func solveByGrid(ctx context.Context, f *cnf.Formula, memory int64, method string) solvers.Result {
	n := f.NumLits()
	if n > algebra.MaxOccurrences {
		return solvers.Skip("%v literals are over the grid's limit of %d", solvers.Number(n), algebra.MaxOccurrences)
	}
	if !gridFits(f, memory) {
		return solvers.Skip("%v", tooLarge(memory))
	}
	sheet := worksheet.From(ctx)
	recordRelaxation(sheet, f)
	if f.Len() > n { // There may be millions.
		sheet.Say("An empty clause is the factor 0, so the other factors are left out from here on.")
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
		return solvers.Skip("the budget is too short for %d literals", n)
	}
	recordFrequencies(sheet, g)
	count, term, points := countOnGrid(ctx, f, g)
	if count == nil {
		return solvers.Result{Note: solvers.Notef("stopped after %v of %v grid points", solvers.Number(points), solvers.Number(g.Points()))}
	}
	recordSum(sheet, f, g, term, count)
	if count.Sign() == 0 {
		return solvers.Result{Verdict: solvers.Unsat, Count: count, Note: solvers.Notef("unsatisfiable, the constant term is %s%s", term.RatString(), method)}
	}
	return satisfiable(count, method, term, func() (cnf.Model, error) { return modelOnGrid(ctx, f, g) })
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
func countOnGrid(ctx context.Context, f *cnf.Formula, g frequency.Grid) (count *big.Int, term *big.Rat, points int64) {
	form := algebra.Relax(f)
	c, points := form.ConstantTerm(ctx, g)
	if c == nil {
		return nil, nil, points
	}
	return form.Models(c, f.NumVars), c, points
}

// modelOnGrid fixes the variables of a satisfiable f one by one, with a sum for each.
func modelOnGrid(ctx context.Context, f *cnf.Formula, g frequency.Grid) (cnf.Model, error) {
	m := cnf.NewModel(f.NumVars)
	sheet := worksheet.From(ctx)
	sheet.Closing("A solution")
	sheet.Say("The paper ends with the count. To get a solution, one variable after the other is fixed, with a new sum for what remains of the formula. Variables that are left over are 0.")
	for f.Len() > 0 {
		l := f.Clause(0)[0]
		rest := assume(f, l)
		smaller, ok := chooseGrid(ctx, rest.NumLits(), g.Points())
		if !ok {
			smaller = g
		}
		switch count, term, _ := countOnGrid(ctx, rest, smaller); {
		case count == nil:
			return nil, ctx.Err()
		case count.Sign() > 0:
			f, g = rest, smaller
			m.Set(l)
			recordFixing(sheet, l, term, l)
		default:
			f = assume(f, -l)
			m.Set(-l)
			recordFixing(sheet, l, term, -l)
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
