package tsukimoto

import (
	"context"
	"errors"
	"math/big"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Engine decides a formula by counting its models, and finds one by fixing
// variables one by one.
type Engine struct {
	// Grid selects the paper's sum over a grid, which takes only tiny
	// formulas, instead of the expansion factor by factor.
	Grid bool
}

// Solve implements [solvers.Engine].
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if f.HasXOR() {
		return solvers.SkipXOR()
	}
	if e.Grid {
		return solveByGrid(ctx, f, opts.Memory)
	}
	x := newExpansion(ctx, opts.Memory)
	count, err := x.count(f, engineTrial)
	if err != nil {
		return x.failure(err)
	}
	return conclude(count, x.model)
}

// Count returns the number of models of f over its NumVars variables, within
// memory bytes (0 means [solvers.DefaultMemory]). It fails with ctx's error, or
// with one that says why the formula is beyond the method: it has XOR clauses,
// or is too large or too wide.
func Count(ctx context.Context, f *cnf.Formula, memory int64) (*big.Int, error) {
	if f.HasXOR() {
		return nil, errors.New("the method takes no XOR lines")
	}
	return newExpansion(ctx, memory).count(f, countTrial)
}

// conclude turns a count into a result. Sat needs a model too.
func conclude(count *big.Int, model func() (cnf.Model, error)) solvers.Result {
	if count.Sign() == 0 {
		return solvers.Result{Verdict: solvers.Unsat, Count: count, Note: solvers.Notef("unsatisfiable, the constant term is -1")}
	}
	solutions := solvers.Solutions{Count: count}
	m, err := model()
	if err != nil {
		return solvers.Result{Count: count, Note: solvers.Notef("counted %v, but stopped before it had fixed one", solutions)}
	}
	return solvers.Result{Verdict: solvers.Sat, Model: m, Count: count, Note: solvers.Notef("satisfiable, %v", solutions)}
}

func (x *expansion) failure(err error) solvers.Result {
	switch {
	case errors.As(err, new(refusal)):
		return solvers.Skip("%v", err)
	case errors.Is(err, errTermsOverflow):
		return solvers.Result{Note: solvers.Notef("stopped at width %d, %v", x.tree.width, err)}
	case x.tree == nil:
		return solvers.Result{Note: solvers.Notef("stopped while ordering the factors")}
	}
	return solvers.Result{Note: solvers.Notef("stopped after %v terms at width %d", solvers.Number(x.terms), x.tree.width)}
}
