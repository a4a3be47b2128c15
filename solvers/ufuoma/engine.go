package ufuoma

import (
	"context"
	"errors"

	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Engine decides a formula by eliminating its variables. The zero value is
// the quick algorithm of section 7.
type Engine struct {
	// Elimination selects section 5 instead: the variables in their order,
	// and none of the rules.
	Elimination bool
}

// derivedScan replaces MaxScan once the input is checked. Resolvents crowd on
// few variables, and without subsumption they blow up at once.
const derivedScan = 1 << 17

// Solve implements [solvers.Engine]. It makes no random choice.
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if f.HasXOR() {
		return solvers.SkipXOR()
	}
	m := tidyOnly
	if !e.Elimination {
		if note, value, ok := recognize(ctx, f); ok {
			return solvers.Result{Verdict: solvers.Sat, Model: uniform(f.NumVars, value), Note: note}
		}
		m = keepSatisfiability
	}
	budget := opts.Memory / 3
	if need := footprint(f.NumVars, f.Len(), f.NumLits()); need > budget {
		return solvers.Skip("the clauses need about %v MB, over the limit of %v MB",
			solvers.Number((3*need-1)>>20+1), solvers.Number(opts.Memory>>20))
	}
	s := newStore(ctx, f, m, nil)
	s.maxBytes = budget
	s.sweep()
	s.maxScan = derivedScan

	next := newChooser(s).next
	if e.Elimination {
		next = s.inOrder()
	}
	for s.open() && !e.done(s) {
		v := next()
		if !s.open() {
			break
		}
		// Most resolvents are dropped, but not so many that this number would fit.
		if pairs := s.pairs(v); pairs > budget/4 {
			return solvers.Result{Note: solvers.Notef("stopped after %s: eliminating %v takes %v resolvents, too many for the memory limit",
				s.progress(), v, solvers.Number(pairs))}
		}
		s.eliminate(v)
	}
	return e.conclude(s, f)
}

// inOrder returns a function that gives the lowest variable still in use.
func (s *store) inOrder() func() cnf.Var {
	v := cnf.Var(1)
	return func() cnf.Var {
		for s.occurrences(positive(v)) == 0 && s.spend(1) {
			v++
		}
		return v
	}
}

func (e Engine) done(s *store) bool {
	if e.Elimination {
		return s.live == 0
	}
	return s.oneSigned[0] == 0 || s.oneSigned[1] == 0
}

func (e Engine) conclude(s *store, f *cnf.Formula) solvers.Result {
	switch {
	case errors.Is(s.meter.Err(), errMemory):
		return solvers.Result{Note: solvers.Notef("out of memory after %s, with %v clauses", s.progress(), solvers.Number(s.live))}
	case s.meter.Err() != nil:
		return solvers.Result{Note: solvers.Notef("out of time after %s, with %v clauses", s.progress(), solvers.Number(s.live))}
	case s.refutation != nil:
		return s.unsatisfiable()
	}
	r := solvers.Result{Verdict: solvers.Sat, Model: uniform(f.NumVars, s.oneSigned[1] == 0)}
	Rebuild(&s.witnesses, r.Model)
	switch {
	case s.live == 0:
		r.Note = solvers.Notef("satisfiable, no clause is left after %s", s.progress())
	case s.oneSigned[1] == 0:
		r.Note = solvers.Notef("satisfiable, no negative clause is left (Rule 6) after %s", s.progress())
	default:
		r.Note = solvers.Notef("satisfiable, no positive clause is left (Rule 7) after %s", s.progress())
	}
	return r
}

func (s *store) unsatisfiable() solvers.Result {
	r, why := solvers.Result{Verdict: solvers.Unsat}, s.refutation
	if why.Origin != Derived {
		r.Clauses = []int{why.Origin}
	}
	switch {
	case why.Var == 0:
		r.Note = solvers.Notef("unsatisfiable, the clause of %v is empty", solvers.Clauses(r.Clauses))
	case why.Origin != Derived && s.eliminations() == 0:
		r.Note = solvers.Notef("unsatisfiable, %v on variable %v empties the clause of %v", why.Rule, why.Var, solvers.Clauses(r.Clauses))
	default:
		r.Note = solvers.Notef("unsatisfiable, variable %v gives the empty clause after %s", why.Var, s.progress())
	}
	return r
}

func (s *store) eliminations() int { return s.fired[Rule9] + s.fired[Rule10] + s.fired[Elimination] }

// progress words how far the run got, to follow "after".
func (s *store) progress() string {
	if s.eliminations() == 0 && s.mode != tidyOnly {
		return "step 1 (Rules 0 to 2)"
	}
	return plural.Count(s.eliminations(), "elimination")
}

func uniform(numVars int, value bool) cnf.Model {
	m := cnf.NewModel(numVars)
	for v := 1; v <= numVars; v++ {
		m[v] = value
	}
	return m
}
