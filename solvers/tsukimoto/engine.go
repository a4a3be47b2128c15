package tsukimoto

import (
	"context"
	"errors"
	"math/big"

	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/tsukimoto/internal/algebra"
)

// Engine decides a formula by counting its models, and finds one by fixing
// variables one by one.
type Engine struct {
	// Grid insists on the paper's sum over a grid, which takes only tiny formulas.
	// Without it the grid is summed where that is quick, and else the engine branches.
	Grid bool
}

// Solve implements [solvers.Engine].
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if f.HasXOR() {
		return solvers.SkipXOR()
	}
	memory := memoryOrDefault(opts.Memory)
	switch {
	case e.Grid:
		return solveByGrid(ctx, f, memory, "")
	case f.NumLits() <= quickLiterals && gridFits(f, memory):
		return solveByGrid(ctx, f, memory, " by the grid")
	}
	return solveByBranching(ctx, f, memory)
}

func solveByBranching(ctx context.Context, f *cnf.Formula, memory int64) solvers.Result {
	sheet := worksheet.From(ctx)
	recordRelaxation(sheet, f)
	x := newExpansion(ctx, memory)
	x.headStart, x.log = engineHeadStart, newBranchLog(sheet, x)
	count, err := x.count(f, engineTrial)
	if err != nil {
		return x.failure(err)
	}
	x.log = nil
	var term *big.Rat
	if isWritten(f) {
		term = algebra.Relax(f).TermOf(count, f.NumVars)
	}
	recordTermOfCount(sheet, f, count, term)
	if count.Sign() == 0 {
		return solvers.Result{Verdict: solvers.Unsat, Count: count, Note: solvers.Notef("unsatisfiable, branching counts 0, so the constant term is -1")}
	}
	return satisfiable(count, " by branching", term, x.model)
}

// Count branches to find the number of models of f over its NumVars variables,
// within memory bytes (0 means [solvers.DefaultMemory]). It fails with ctx's error, or
// with one that says why the formula is beyond the method: it has XOR clauses,
// or is too large or too wide.
func Count(ctx context.Context, f *cnf.Formula, memory int64) (*big.Int, error) {
	if f.HasXOR() {
		return nil, errors.New("the method takes no XOR lines")
	}
	return newExpansion(ctx, memory).count(f, countTrial)
}

// satisfiable turns a positive count into a result, which needs a model too. The
// note names the method, and gives the constant term if that is known and short.
func satisfiable(count *big.Int, method string, term *big.Rat, model func() (cnf.Model, error)) solvers.Result {
	const shortTerm = len("-16383/16384")
	solutions := solvers.Solutions{Count: count}
	m, err := model()
	if err != nil {
		return solvers.Result{Count: count, Note: solvers.Notef("counted %v, then was stopped", solutions)}
	}
	if term != nil && len(term.RatString()) <= shortTerm {
		method += "; constant term " + term.RatString()
	}
	return solvers.Result{Verdict: solvers.Sat, Model: m, Count: count, Note: solvers.Notef("satisfiable, %v%s", solutions, method)}
}

func (x *expansion) failure(err error) solvers.Result {
	switch {
	case errors.As(err, new(refusal)):
		return solvers.Skip("%v", err)
	case errors.Is(err, errTermsOverflow):
		return solvers.Result{Note: solvers.Notef("stopped at width %d, %v", x.tree.width, err)}
	case x.tree == nil:
		return solvers.Result{Note: solvers.Notef("stopped while ordering the variables")}
	}
	return solvers.Result{Note: solvers.Notef("stopped after %v branches at width %d", solvers.Number(x.terms), x.tree.width)}
}
