package cdcl

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Session follows one edited document. Its methods must not run concurrently.
type Session struct {
	current *cnf.Formula
	answer  solvers.Result
	core    []int
}

// NewSession returns a session that knows nothing yet.
func NewSession() *Session { return &Session{} }

// Solve implements [solvers.Engine].
func (s *Session) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	s.current = f
	s.answer, s.core = Refute(ctx, f, opts)
	return s.answer
}

// Recall returns an engine that answers only from what the session knows.
func (s *Session) Recall() solvers.Engine { return recall{s} }

type recall struct{ s *Session }

func (r recall) Solve(_ context.Context, f *cnf.Formula, _ solvers.Options) solvers.Result {
	if f == r.s.current {
		return r.s.answer
	}
	return solvers.Result{Note: solvers.Notef("no earlier answer applies")}
}

// Core returns an unsatisfiable proper subset of the last formula, or nil.
func (s *Session) Core() []int {
	if s.current == nil || len(s.core) == s.current.Len() {
		return nil
	}
	return s.core
}

// RememberCore records that the given clauses of f are unsatisfiable.
func (s *Session) RememberCore(f *cnf.Formula, clauses []int) {
	if f == s.current {
		s.core = clauses
	}
}
