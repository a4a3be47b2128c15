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
	// WhatIf has the file and the run under the user's assumptions. It is nil if there are none.
	WhatIf *Source
	// Notes returns more lines for the header's hover. It may wait a moment.
	Notes func(context.Context) []string
}

// At describes the literal, the name comment, the clause's 0, the directive or
// the header at an offset. The text is empty when there is none of them.
func (s Source) At(ctx context.Context, offset int, m markup.Markup) (text string, at dimacs.Span) {
	if s.File.IsForeign() {
		return "", at
	}
	here := dimacs.Span{Start: offset, End: offset}
	if header, ok := s.File.Header(); ok && header.Span.Touches(here) {
		return s.Overview(s.Run.Soon(ctx), m, s.Notes(ctx)...), header.Span
	}
	if c, k, ok := navigate.LiteralAt(s.File.File, offset); ok {
		return s.literal(ctx, c, c.Lits[k], m), c.LitSpan(k)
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
	if v, name, ok := navigate.VariableAt(s.File.File, offset); ok && int(v) <= s.File.NumVars() {
		return s.literal(ctx, noClause, cnf.Lit(v), m), name
	}
	return "", at
}

// noClause stands for the clause of a variable that is hovered in a comment.
var noClause = dimacs.Clause{Index: -1}

func (s Source) literal(ctx context.Context, c dimacs.Clause, l cnf.Lit, m markup.Markup) string {
	if !s.File.Readable() {
		return describeLiteral(facts{File: s.File.File}, m, c, l, query.Open, nil)
	}
	var matrix *Depleted
	// The solver and the search for an argument get their moment while depletion runs.
	moment, cancel := s.Run.Moment(ctx)
	defer cancel()
	known, status := s.know(ctx, l.Var(), func() {
		if !s.startReason(l.Var()) && s.WhatIf != nil {
			s.WhatIf.startReason(l.Var())
		}
		s.File.Names() // read on first use
		if c.Index != noClause.Index {
			matrix = s.Matrices.Around(ctx, s.File.File, c)
		}
	})
	if status.Forced() || known.Verdict == solvers.Sat && matrix.roleOf(c.Index, l).forced {
		known.Reason = s.reason(moment, l.Var(), m)
	} else if known.WhatIf.implies(l) {
		known.Reason = s.WhatIf.reason(moment, l.Var(), m)
	}
	return describeLiteral(known, m, c, l, status, matrix)
}

func (s Source) facts(f findings.Findings) facts {
	known := facts{File: s.File.File, Verdict: f.Verdict(), True: s.File.Values(f.Solution), Solution: "the current solution", Core: f.Blamed()}
	if s.WhatIf != nil && f.Verdict() != solvers.Unsat {
		under := s.WhatIf.Run.Findings()
		known.WhatIf = &whatIf{assumed: s.WhatIf.File.Assumed, verdict: under.Verdict()}
		known.True = s.WhatIf.File.Values(under.Solution)
		known.Solution += wording.UnderAssumptions(s.WhatIf.File)
	}
	return known
}

// Overview gives the verdict, notes on it, the file's statistics and the table of engines.
func (s Source) Overview(f findings.Findings, m markup.Markup, notes ...string) string {
	if err := s.File.Unreadable(); err != nil {
		return describeFile(s.File.File, m, "No verdict: "+err.Error(), notes, "", nil)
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
	return describeFile(s.File.File, m, wording.Verdict(s.File, f, s.Run.Plan().VerdictBudget), notes, remark, table)
}
