package analysis

import (
	"fmt"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/rewrite"
	"github.com/cnfls/cnfls/solvers"
)

// Codes beyond those of the parser and of the simplifier's hints.
const (
	codeSatisfiable    = "satisfiable"
	codeUnsatisfiable  = "unsatisfiable"
	codeUndecided      = "undecided"
	codeSolving        = "solving"
	codeUnsatCore      = "unsat-core"
	codeUnusedVariable = "unused-variable"
)

// VS Code draws 500 diagnostics a file. The parser lists 20 of each kind, and
// with these the sum stays under that.
const (
	maxCoreMarks = 180
	maxRelated   = 100
)

// Diagnostic is one thing to show at one place.
type Diagnostic struct {
	Code     string
	Severity dimacs.Severity
	Span     dimacs.Span
	Message  string
	Related  []Related
	// Unnecessary is set on text that can go without changing the solutions.
	Unnecessary bool
	// Verdict is "sat", "unsat", "unknown" or "skipped" on the diagnostic of an
	// engine and on the overall one, and empty on the others.
	Verdict string
}

// Related is another place that a diagnostic is about.
type Related struct {
	Span    dimacs.Span
	Message string
}

// Diagnostics returns all that is known so far, most important first.
func (s *Snapshot) Diagnostics() []Diagnostic {
	problems := s.FormatDiagnostics()
	if !s.file.Readable() {
		return problems
	}
	f := s.found()
	all := slices.Concat([]Diagnostic{s.verdictDiagnostic(f)}, problems, s.engineDiagnostics(f), s.coreDiagnostics(f))
	for _, hint := range s.shownHints(f) {
		all = append(all, hintDiagnostic(hint))
	}
	return all
}

// FormatDiagnostics returns what is wrong or irregular in the text itself.
func (s *Snapshot) FormatDiagnostics() []Diagnostic {
	var all []Diagnostic
	for _, p := range s.file.Problems() {
		all = append(all, problemDiagnostic(p))
	}
	return all
}

func problemDiagnostic(p dimacs.Problem) Diagnostic {
	return Diagnostic{Code: p.Code, Severity: p.Severity, Span: p.Span, Message: p.Message}
}

func (s *Snapshot) verdictDiagnostic(f findings) Diagnostic {
	d := Diagnostic{Severity: dimacs.Information, Span: s.file.Anchor(), Verdict: f.overall.Verdict.String()}
	d.Code, d.Message = s.verdictLine(f)
	if f.overall.Verdict == solvers.Unsat {
		d.Severity, d.Related = dimacs.Warning, s.related(f.blamed())
	}
	return d
}

func (s *Snapshot) engineDiagnostics(f findings) []Diagnostic {
	var all []Diagnostic
	for _, o := range f.byFamily() {
		if o.engine != cdclEngine || slices.Contains(s.settings.Engines, o.engine.name) {
			all = append(all, Diagnostic{
				Code: "engine/" + o.engine.family, Severity: dimacs.Information, Span: s.file.Anchor(),
				Message: s.engineLine(o, f), Related: s.related(o.Clauses), Verdict: o.Verdict.String(),
			})
		}
	}
	return all
}

func (s *Snapshot) related(clauses []int) []Related {
	var all []Related
	for _, i := range clauses[:min(len(clauses), maxRelated)] {
		c := s.file.Clause(i)
		all = append(all, Related{c.Span(), phrase.Clause(s.file, c)})
	}
	if more := len(clauses) - len(all); more > 0 {
		all[len(all)-1].Message += fmt.Sprintf(" (and %v more)", solvers.Number(more))
	}
	return all
}

// coreDiagnostics marks each clause of the core. In a large core, neighbours share a mark.
func (s *Snapshot) coreDiagnostics(f findings) []Diagnostic {
	core := f.blamed()
	var all []Diagnostic
	for from := 0; from < len(core); {
		to := from + 1
		for len(core) > maxCoreMarks && to < len(core) && core[to] == core[to-1]+1 {
			to++
		}
		d := s.coreDiagnostic(f, from, to)
		if from = to; len(all) == maxCoreMarks-1 && from < len(core) {
			d.Message += fmt.Sprintf(" (%v more are not marked; open the core to see all)", solvers.Number(len(core)-from))
			from = len(core)
		}
		all = append(all, d)
	}
	return all
}

// coreDiagnostic marks the adjacent clauses core[from:to].
func (s *Snapshot) coreDiagnostic(f findings, from, to int) Diagnostic {
	core := f.blamed()
	first, last := s.file.Clause(core[from]), s.file.Clause(core[to-1])
	message := fmt.Sprintf("core clause %d of %d: %s", from+1, len(core), phrase.Clause(s.file, first))
	if to > from+1 {
		message = fmt.Sprintf("core clauses %d to %d of %d", from+1, to, len(core))
	}
	return Diagnostic{Code: codeUnsatCore, Severity: dimacs.Warning, Span: dimacs.Span{Start: first.Span().Start, End: last.Span().End}, Message: message}
}

func hintDiagnostic(hint rewrite.Hint) Diagnostic {
	d := Diagnostic{
		Code: hint.Code, Severity: dimacs.Hint, Span: hint.Span, Message: hint.Message,
		Unnecessary: hint.Code != rewrite.PureLiteral && hint.Code != codeUnusedVariable,
	}
	if hint.More > 0 {
		d.Message += fmt.Sprintf(" (and %v more like it)", solvers.Number(hint.More))
	}
	for _, span := range hint.Related {
		d.Related = append(d.Related, Related{span, "the clause that stays"})
	}
	return d
}
