package query

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cnfls/cnfls/internal/bug"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/compare"
)

// Relation says how a problem's solutions relate to those of an earlier version.
type Relation int

// The relations. Fewer and more are said of the sets of solutions, not of their sizes.
const (
	RelationUndecided Relation = iota // the budget ended first
	SameSolutions
	FewerSolutions     // some are lost, and none is gained
	MoreSolutions      // some are gained, and none is lost
	DifferentSolutions // some are lost, and others are gained
)

// String returns "undecided", "same", "fewer", "more" or "different".
func (r Relation) String() string {
	names := []string{"undecided", "same", "fewer", "more", "different"}
	if r < 0 || int(r) >= len(names) {
		r = RelationUndecided
	}
	return names[r]
}

// Comparison is how two versions of a problem differ.
type Comparison struct {
	Relation Relation
	// Lost is a solution of the earlier version that the later one lacks, and
	// Gained the reverse. Each is nil if there is none. An undecided comparison may have one of them.
	Lost, Gained *Difference
}

// Difference is a solution of one problem that another rejects.
type Difference struct {
	// Solution is evaluated, and covers the variables of both problems.
	Solution cnf.Model
	// Cause has values of the solution, by variable, that no solution of the other problem has together.
	Cause []cnf.Lit
	// Blame has what rejects them in the other problem: one clause or assumption.
	// In a projected comparison it may take several, and those that both problems have are left out.
	Blame Subset
}

// Compare says how the solutions of after differ from those of before. A number
// means the same variable in both, and a variable that one lacks is free there.
//
// If both are projected, only the variables that either shows are compared.
// Each problem then chooses the others for itself, so two encodings with
// different auxiliary variables can have the same solutions.
//
// If time or memory runs out, the relation is undecided, with no error.
func Compare(ctx context.Context, before, after Problem, opts solvers.Options) (Comparison, error) {
	if err := errors.Join(before.check(), after.check()); err != nil {
		return Comparison{}, err
	}
	numVars := max(before.Formula.NumVars, after.Formula.NumVars)
	before, after = before.widened(numVars), after.widened(numVars)
	var hidden []bool
	if before.Projected && after.Projected {
		hidden = slices.Repeat([]bool{true}, numVars+1)
		for _, v := range slices.Concat(before.Shown, after.Shown) {
			hidden[v] = false
		}
	}

	// The two searches run side by side, so that a hard one does not hide the other's answer.
	var c Comparison
	var lostErr, gainedErr error
	var lost sync.WaitGroup
	lost.Go(func() { c.Lost, lostErr = findDifference(ctx, before, after, hidden, opts) })
	c.Gained, gainedErr = findDifference(ctx, after, before, hidden, opts)
	lost.Wait()
	for _, err := range []error{lostErr, gainedErr} {
		if err != nil && !work.Interrupted(err) && !errors.Is(err, compare.ErrMemory) {
			return Comparison{}, err
		}
	}
	switch {
	case lostErr != nil || gainedErr != nil:
		c.Relation = RelationUndecided
	case c.Lost != nil && c.Gained != nil:
		c.Relation = DifferentSolutions
	case c.Lost != nil:
		c.Relation = FewerSolutions
	case c.Gained != nil:
		c.Relation = MoreSolutions
	default:
		c.Relation = SameSolutions
	}
	return c, nil
}

// widened returns the problem over more variables.
func (p Problem) widened(numVars int) Problem {
	formula := *p.Formula
	formula.NumVars = numVars
	p.Formula = &formula
	return p
}

func findDifference(ctx context.Context, own, other Problem, hidden []bool, opts solvers.Options) (_ *Difference, err error) {
	defer bug.Recover(&err)
	ownFormula, ownErr := own.assumed()
	otherFormula, otherErr := other.assumed()
	if err := errors.Join(ownErr, otherErr); err != nil {
		return nil, err
	}
	w, err := compare.Find(ctx, ownFormula, otherFormula, hidden, opts)
	if w == nil {
		return nil, err
	}
	return &Difference{Solution: w.Model, Cause: w.Cause, Blame: other.subset(w.Blame)}, nil
}
