package explain

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// SatisfiableWithout decides f without one of its clauses.
func SatisfiableWithout(ctx context.Context, f *cnf.Formula, clause int, seed uint64) solvers.Verdict {
	rest := newBuilder(f.NumVars, f.Len(), f.NumLits())
	if !addAll(newPacer(ctx), rest, f, func(i int) bool { return i == clause }) {
		return solvers.Unknown
	}
	return solvers.Run(ctx, cdcl.Engine{}, rest.Formula, solvers.Options{Seed: seed}).Verdict
}

// Another looks for a model of f that differs on vars from each model seen.
// The verdict is Unsat if there is none.
func Another(ctx context.Context, f *cnf.Formula, seen []cnf.Model, vars []cnf.Var, seed uint64) solvers.Result {
	p := newPacer(ctx)
	others := newBuilder(f.NumVars, f.Len()+len(seen), f.NumLits()+len(seen)*len(vars))
	addAll(p, others, f, nil)
	differs := make(cnf.Clause, len(vars))
	for i := 0; i < len(seen) && p.spend(len(vars)); i++ {
		for k, v := range vars {
			differs[k] = v.Lit(!seen[i][v])
		}
		others.Add(differs...)
	}
	if p.err != nil {
		return solvers.Result{Note: solvers.Notef("stopped before the search")}
	}
	return solvers.Run(ctx, cdcl.Engine{}, others.Formula, solvers.Options{Seed: seed})
}
