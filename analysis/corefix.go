package analysis

import (
	"context"
	"fmt"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers"
)

// removal is the question whether the file is satisfiable without one clause.
// A snapshot works on the one that was asked last.
type removal struct {
	clause  int
	cancel  context.CancelFunc
	done    chan struct{}
	verdict solvers.Verdict // once done
}

// coreFixes offers the ways out on a clause of the core.
func (s *Snapshot) coreFixes(ctx context.Context, at dimacs.Span) []Action {
	f := s.found()
	for c := range s.file.ClausesIn(at) {
		k, blamed := slices.BinarySearch(f.blamed(), c.Index)
		if !blamed {
			continue
		}
		marks := s.coreDiagnostics(f)
		fixes := s.coreDiagnostic(f, k, k+1)
		if i := slices.IndexFunc(marks, func(d Diagnostic) bool { return d.Span.Touches(c.Span()) }); i >= 0 {
			fixes = marks[i]
		}
		effect := "whether that is enough is not known yet"
		switch s.verdictWithout(ctx, c.Index) {
		case solvers.Sat:
			effect = "the file becomes satisfiable"
		case solvers.Unsat:
			effect = "the file stays unsatisfiable"
		}
		return []Action{
			{ID: fmt.Sprint(idCommentOut, ":", c.Index), Title: "Comment out this clause (" + effect + ")", Kind: QuickFix, Fixes: &fixes},
			{ID: idCorrection, Title: "Comment out a minimal set of clauses that makes the file satisfiable", Kind: QuickFix, Fixes: &fixes},
		}
	}
	return nil
}

// verdictWithout waits a moment for the answer. The search goes on in the
// background, so asking again may find it.
func (s *Snapshot) verdictWithout(ctx context.Context, clause int) solvers.Verdict {
	s.mu.Lock()
	r := s.removal
	if r == nil || r.clause != clause {
		if r != nil {
			r.cancel()
		}
		budgeted, cancel := within(s.ctx, s.settings.ExplainTimeout)
		r = &removal{clause: clause, cancel: cancel, done: make(chan struct{})}
		s.removal = r
		s.jobs.start(func() {
			defer close(r.done)
			defer cancel()
			formula, _ := s.formula()
			r.verdict = explain.SatisfiableWithout(budgeted, formula, clause, s.settings.Seed)
		})
	}
	s.mu.Unlock()
	if await(ctx, r.done, 2*s.patience()) {
		return r.verdict
	}
	return solvers.Unknown
}

func (s *Snapshot) correct(ctx context.Context) (Change, error) {
	ctx, cancel := s.onRequest(ctx)
	defer cancel()
	formula, _ := s.formula()
	clauses, err := explain.Correction(ctx, formula, s.settings.Seed)
	if err != nil {
		return Change{}, fmt.Errorf("found no such set of clauses: %w", causeOf(ctx, err))
	}
	summary := "Commented out " + phrase.Count(len(clauses), "clause")
	if len(clauses) > 0 && len(clauses) <= 10 {
		summary += ", on " + namer{s}.Clauses(clauses)
	}
	return s.commentOut(ctx, clauses, summary+". The file is now satisfiable.")
}
