package analysis

import (
	"context"
	"slices"
	"time"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/hover"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

// Markup says how a client shows text.
type Markup struct {
	Markdown bool
	URI      string // of the document, for links to its lines
}

// Hover describes the literal, the clause's 0 or the header at an offset. The
// text is empty when there is none of them.
func (s *Snapshot) Hover(ctx context.Context, offset int, m Markup) (text string, at dimacs.Span) {
	if s.file.IsForeign() {
		return "", at
	}
	here := dimacs.Span{Start: offset, End: offset}
	if header, ok := s.file.Header(); ok && header.Span.Touches(here) {
		s.awaitVerdict(ctx)
		return s.Overview(m), header.Span
	}
	if c, k, ok := s.literalAt(offset); ok {
		return s.hoverLiteral(ctx, c, k, hover.Markup(m)), c.LitSpan(k)
	}
	for c := range s.file.ClausesIn(here) {
		if zero, ok := c.Terminator(); ok && zero.Touches(here) {
			s.awaitVerdict(ctx)
			return hover.Clause(s.facts(s.found()), hover.Markup(m), c), zero
		}
	}
	return "", at
}

// patience is how long a request waits for the solver. On a file of a few
// lines the answer is sure to come, and only a busy machine can delay it.
func (s *Snapshot) patience() time.Duration {
	if s.file.NumLits() <= 400 {
		return 500 * time.Millisecond
	}
	return 15 * time.Millisecond
}

// awaitVerdict gives the verdict on a fresh snapshot a moment to arrive.
func (s *Snapshot) awaitVerdict(ctx context.Context) {
	if s.file.Readable() && !s.Stale() {
		await(ctx, s.settled, s.patience()-time.Since(s.created))
	}
}

func (s *Snapshot) hoverLiteral(ctx context.Context, c dimacs.Clause, k int, m hover.Markup) string {
	if !s.file.Readable() {
		return hover.Literal(hover.Facts{File: s.file}, m, c, k, explain.Open, nil)
	}
	// The solver gets its moment while depletion runs.
	var f findings
	status, asking := explain.Open, &jobs{log: s.workspace.log}
	asking.start(func() { f, status = s.settle(ctx, c.Lits[k]) })
	s.file.Names() // read on first use
	matrix := s.matrices.Around(ctx, s.file, c)
	asking.close()
	return hover.Literal(s.facts(f), m, c, k, status, matrix)
}

// settle gives the solver a moment to find the verdict, and whether a literal is forced.
func (s *Snapshot) settle(ctx context.Context, l cnf.Lit) (findings, explain.Status) {
	ctx, cancel := context.WithTimeout(ctx, s.patience())
	defer cancel()
	s.awaitVerdict(ctx)
	f := s.found()
	if f.backbone == nil {
		return f, explain.Open
	}
	_, numbering := s.formula()
	return f, f.backbone.Settle(ctx, numbering.FormulaLit(l).Var())
}

func (s *Snapshot) facts(f findings) hover.Facts {
	return hover.Facts{File: s.file, Verdict: f.overall.Verdict, True: s.valueIn(f.solution()), Core: f.blamed()}
}

// valueIn reads a model in the file's numbers, or returns nil for no model.
// A variable that is in no clause is false.
func (s *Snapshot) valueIn(model cnf.Model) func(cnf.Lit) bool {
	if model == nil {
		return nil
	}
	_, numbering := s.formula()
	return func(l cnf.Lit) bool {
		v, ok := numbering.FormulaVar(l.Var())
		return (ok && model[v]) == (l > 0)
	}
}

// Overview gives the verdict, the file's statistics and the table of engines.
func (s *Snapshot) Overview(m Markup) string {
	if err := s.requireReadable(); err != nil {
		return hover.Overview(s.file, hover.Markup(m), "No verdict: "+err.Error(), "", nil)
	}
	f := s.found()
	var table [][2]string
	for _, e := range engines {
		if o := f.outcome(e); o.engine != nil {
			table = append(table, [2]string{e.label, s.engineNote(o, f)})
		} else if slices.Contains(s.settings.Engines, e.name) {
			table = append(table, [2]string{e.label, "no result yet"})
		}
	}
	remark := ""
	formula, _ := s.formula()
	if note, ok := ufuoma.Recognize(formula); ok {
		remark = "Ufuoma: " + note.Text(namer{s})
	}
	_, verdict := s.verdictLine(f)
	return hover.Overview(s.file, hover.Markup(m), verdict, remark, table)
}
