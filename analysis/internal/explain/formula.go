package explain

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// errFalseModel can only come from a bug.
var errFalseModel = errors.New("internal error: an assignment failed its evaluation")

// indices returns 0 to n-1.
func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// pick returns the elements of list at the given places.
func pick(list, places []int) []int {
	picked := make([]int, len(places))
	for k, place := range places {
		picked[k] = list[place]
	}
	return picked
}

// sink takes clauses of both kinds.
type sink interface {
	AddClause(lits ...cnf.Lit)
	AddXOR(lits ...cnf.Lit)
}

func add(to sink, c cnf.Clause, xor bool) {
	if xor {
		to.AddXOR(c...)
	} else {
		to.AddClause(c...)
	}
}

// builder is a formula as a [sink].
type builder struct{ *cnf.Formula }

// newBuilder reserves room, because growing a large formula is a long step
// that cannot be interrupted.
func newBuilder(numVars, numClauses, numLits int) builder {
	return builder{cnf.FromFlat(numVars, make([]cnf.Lit, 0, numLits), make([]uint32, 0, numClauses), nil)}
}

func (b builder) AddClause(lits ...cnf.Lit) { b.Add(lits...) }

// addAll adds the clauses of f, except those that a non-nil skip names. It
// reports whether it got to the end.
func addAll(p *pacer, to sink, f *cnf.Formula, skip func(i int) bool) bool {
	for i := 0; i < f.Len() && p.spend(1+len(f.Clause(i))); i++ {
		if skip == nil || !skip(i) {
			add(to, f.Clause(i), f.IsXOR(i))
		}
	}
	return p.err == nil
}

// addRelaxed adds clause i of f so that it binds only while the selector, a
// variable of its own, is true.
func addRelaxed(s *cdcl.Solver, f *cnf.Formula, i int, selector cnf.Lit) {
	add(s, slices.Concat(f.Clause(i), cnf.Clause{-selector}), f.IsXOR(i))
}

// extract returns the given clauses of f, with their variables numbered densely.
func extract(p *pacer, f *cnf.Formula, clauses []int) (*cnf.Formula, error) {
	numLits := 0
	for _, i := range clauses {
		numLits += len(f.Clause(i))
	}
	// The numbers keep their order, which tends to follow the problem's structure.
	numbers := make([]cnf.Var, f.NumVars+1)
	for k := 0; k < len(clauses) && p.spend(4); k++ {
		for _, l := range f.Clause(clauses[k]) {
			numbers[l.Var()] = 1
		}
	}
	sub := newBuilder(0, len(clauses), numLits)
	for v, used := range numbers {
		sub.NumVars += int(used)
		numbers[v] = cnf.Var(sub.NumVars)
	}
	var c cnf.Clause
	for k := 0; k < len(clauses) && p.spend(1+len(c)); k++ {
		c = c[:0]
		for _, l := range f.Clause(clauses[k]) {
			c = append(c, numbers[l.Var()].Lit(l > 0))
		}
		add(sub, c, f.IsXOR(clauses[k]))
	}
	return sub.Formula, p.err
}

// refuter takes [cdcl.Refute] through [solvers.Run].
type refuter struct{ used []int }

func (r *refuter) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) (result solvers.Result) {
	result, r.used = cdcl.Refute(ctx, f, opts)
	return result
}

// refute gives some clauses of f to a fresh solver, and returns those that its
// refutation used, or [ErrSatisfiable].
func refute(ctx context.Context, f *cnf.Formula, clauses []int, opts solvers.Options) ([]int, error) {
	sub, err := extract(newPacer(ctx), f, clauses)
	if err != nil {
		return nil, err
	}
	var engine refuter
	switch r := solvers.Run(ctx, &engine, sub, opts); {
	case r.Verdict == solvers.Unsat:
		return pick(clauses, engine.used), nil
	case r.Verdict == solvers.Sat:
		return nil, ErrSatisfiable
	case r.Fault != nil:
		return nil, r.Fault
	}
	return nil, stopped(ctx)
}

// stopped says why the solver gave no verdict. It is never nil, so that the
// lack of a verdict cannot pass for one.
func stopped(ctx context.Context) error {
	return cmp.Or(ctx.Err(), errors.New("the solver gave up"))
}
