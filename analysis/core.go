package analysis

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Core looks for a minimal unsatisfiable subset until ctx ends. With the
// verdict Unsat it returns the smallest that it found, as DIMACS.
func (s *Snapshot) Core(ctx context.Context) (verdict solvers.Verdict, text string, err error) {
	if err := s.requireReadable(); err != nil {
		return solvers.Unknown, "", err
	}
	switch core, err := s.findCore(ctx, s.found().blamed()); {
	case errors.Is(err, explain.ErrSatisfiable):
		return solvers.Sat, "", nil
	case err != nil && ctx.Err() != nil:
		return solvers.Unknown, "", nil
	case err != nil:
		return solvers.Unknown, "", err
	default:
		return solvers.Unsat, s.coreText(core), nil
	}
}

// CoreText returns a document's core as DIMACS. It searches if none is marked,
// or if a small file's is not minimal yet.
func (s *Snapshot) CoreText(ctx context.Context) (string, error) {
	ctx, cancel := s.onRequest(ctx)
	defer cancel()
	if err := s.requireVerdict(ctx, solvers.Unsat, "core"); err != nil {
		return "", err
	}
	if f := s.found(); f.core.Minimal || len(f.blamed()) > 0 && !s.isSmall() {
		return s.coreText(f.core), nil
	}
	ctx, cancel = within(ctx, s.settings.ExplainTimeout)
	defer cancel()
	verdict, text, err := s.Core(ctx)
	if err == nil && verdict != solvers.Unsat {
		err = fmt.Errorf("found no core: %w", causeOf(ctx, explain.ErrSatisfiable))
	}
	return text, err
}

// coreText keeps the file's variable numbers and names, and says where each clause came from.
func (s *Snapshot) coreText(core explain.Core) string {
	var out strings.Builder
	share := shareOf(s.file, core.Clauses)
	if core.Minimal {
		fmt.Fprintf(&out, "c A minimal unsatisfiable subset: %s.\n", share)
	} else {
		fmt.Fprintf(&out, "c An unsatisfiable subset: %s. The budget ran out before it was proved minimal.\n", share)
	}
	names := map[cnf.Var]string{}
	var lines []string
	for _, i := range core.Clauses {
		lines = append(lines, fmt.Sprint(phrase.Line(s.file, i)))
		for _, l := range s.file.Clause(i).Lits {
			if name, ok := phrase.Name(s.file, cnf.Lit(l.Var())); ok {
				names[l.Var()] = name
			}
		}
	}
	for row := range slices.Chunk(lines, 12) {
		fmt.Fprintf(&out, "c From lines: %s\n", strings.Join(row, " "))
	}
	for _, v := range slices.Sorted(maps.Keys(names)) {
		fmt.Fprintf(&out, "c %d = %s\n", v, names[v])
	}
	fmt.Fprintf(&out, "p cnf %d %d\n", s.file.NumVars(), len(core.Clauses))
	for _, i := range core.Clauses {
		fmt.Fprintln(&out, s.file.Clause(i))
	}
	return out.String()
}
