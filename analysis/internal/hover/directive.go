package hover

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// directive says what a directive gives. Its warning, if it has one, says what cnfls leaves undone.
func (s Source) directive(d *dimacs.Directive, m markup.Markup) string {
	return m.Verbatim(d.Opening) + ": " + m.Text(d.Meaning) + "."
}

// listed describes a literal of a directive as one of a clause, but for the matrix.
func (s Source) listed(ctx context.Context, d *dimacs.Directive, l cnf.Lit, m markup.Markup) string {
	h := literalHover{facts: facts{File: s.File.File}, Markup: m, clause: noClause, lit: l}
	h.countOccurrences()
	status := query.Open
	switch {
	case !s.File.Readable():
	case h.positive+h.negative > 0:
		h.facts, status = s.know(ctx, l.Var(), func() {})
	default:
		if h.facts = s.facts(s.Run.Soon(ctx)); h.Verdict != solvers.Unsat {
			return markup.Paragraphs(h.subject()+" is in no clause.", s.directive(d, m))
		}
	}
	return markup.Paragraphs(m.Lines(h.headline(status), h.details(status)), s.directive(d, m))
}
