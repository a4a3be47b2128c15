package hover

import (
	"context"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/analysis/internal/schedule"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/engines"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

// Source is what the hovers on one version of a file are made from.
type Source struct {
	File     *translate.File
	Run      *schedule.Run
	Matrices *Matrices
	// Enabled names the engines that run unasked.
	Enabled []string
}

// At describes the literal, the clause's 0, the directive or the header at an
// offset. The text is empty when there is none of them.
func (s Source) At(ctx context.Context, offset int, m markup.Markup) (text string, at dimacs.Span) {
	if s.File.IsForeign() {
		return "", at
	}
	here := dimacs.Span{Start: offset, End: offset}
	if header, ok := s.File.Header(); ok && header.Span.Touches(here) {
		return s.Overview(s.Run.Soon(ctx), m), header.Span
	}
	if c, k, ok := navigate.LiteralAt(s.File.File, offset); ok {
		return s.literal(ctx, c, k, m), c.LitSpan(k)
	}
	for d := range s.File.DirectivesIn(here) {
		if l, ok := navigate.ListedAt(d, offset); ok {
			return s.listed(ctx, d, l.Lit, m), l.Span
		}
		return s.directive(d, m), d.Span
	}
	for c := range s.File.ClausesIn(here) {
		if zero, ok := c.Terminator(); ok && zero.Touches(here) {
			return describeClause(s.facts(s.Run.Soon(ctx)), m, c), zero
		}
	}
	return "", at
}

func (s Source) literal(ctx context.Context, c dimacs.Clause, k int, m markup.Markup) string {
	if !s.File.Readable() {
		return describeLiteral(facts{File: s.File.File}, m, c, k, query.Open, nil)
	}
	variable := func() cnf.Var {
		v, _ := s.File.Plain().Var(c.Lits[k].Var())
		return v
	}
	var matrix *Depleted
	// The solver gets its moment while depletion runs.
	f, status := s.Run.Probe(ctx, variable, func() {
		s.File.Names() // read on first use
		matrix = s.Matrices.Around(ctx, s.File.File, c)
	})
	known := s.facts(f)
	if status.Forced() || f.Verdict() == solvers.Sat && matrix.roleOf(c.Index, c.Lits[k]).forced {
		known.Reason = s.reason(ctx, c.Lits[k].Var(), m)
	}
	return describeLiteral(known, m, c, k, status, matrix)
}

func (s Source) facts(f findings.Findings) facts {
	return facts{File: s.File.File, Verdict: f.Verdict(), True: s.File.Values(f.Solution), Core: f.Blamed()}
}

// Overview gives the verdict, the file's statistics and the table of engines.
func (s Source) Overview(f findings.Findings, m markup.Markup) string {
	if err := s.File.Unreadable(); err != nil {
		return describeFile(s.File.File, m, "No verdict: "+err.Error(), "", nil)
	}
	var table [][2]string
	for _, e := range engines.All {
		if o := f.Of(e); o.Engine != nil {
			table = append(table, [2]string{e.Label, wording.EngineNote(s.File, f, o)})
		} else if slices.Contains(s.Enabled, e.Name) {
			table = append(table, [2]string{e.Label, "no result yet"})
		}
	}
	remark := ""
	if note, ok := ufuoma.Recognize(s.File.Plain().Formula); ok {
		remark = "Ufuoma: " + note.Text(wording.Namer(s.File))
	}
	return describeFile(s.File.File, m, wording.Verdict(s.File, f, s.Run.Plan().VerdictBudget), remark, table)
}
