package analysis

import (
	"iter"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/explain"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// maxMarks bounds the answer to a client that asks about a whole large file.
const maxMarks = 20_000

// literalsIn yields the literals that overlap a span, up to maxMarks of them.
func (s *Snapshot) literalsIn(span dimacs.Span) iter.Seq2[cnf.Lit, dimacs.Span] {
	return func(yield func(cnf.Lit, dimacs.Span) bool) {
		if s.file.IsForeign() {
			return
		}
		n := 0
		for c := range s.file.ClausesIn(span) {
			from, to := c.LitsIn(dimacs.Span{Start: span.Start + 1, End: span.End - 1})
			for k := from; k < to; k++ {
				if n++; n > maxMarks || !yield(c.Lits[k], c.LitSpan(k)) {
					return
				}
			}
		}
	}
}

// InlayHint is a label to show after a literal.
type InlayHint struct {
	Offset int
	Label  string
}

// InlayHints returns the names and values of the literals in a span, as far as
// the settings ask for them. A toggle reverses the setting for values.
func (s *Snapshot) InlayHints(span dimacs.Span, toggled bool) []InlayHint {
	var value func(cnf.Lit) bool
	if s.settings.ValueHints != toggled {
		value = s.valueIn(s.found().solution())
	}
	var hints []InlayHint
	for l, at := range s.literalsIn(span) {
		label := ""
		if s.settings.NameHints {
			label, _ = phrase.Name(s.file, l)
		}
		if value != nil {
			if label != "" {
				label += ": "
			}
			if value(l) {
				label += "true"
			} else {
				label += "false"
			}
		}
		if label != "" {
			hints = append(hints, InlayHint{at.End, label})
		}
	}
	return hints
}

// Token is a literal to colour.
type Token struct {
	Span    dimacs.Span
	Negated bool
	// Core and Dead say that the variable is true, or false, in every solution.
	Core, Dead bool
}

// Tokens returns the literals in a span.
func (s *Snapshot) Tokens(span dimacs.Span) []Token {
	backbone := s.found().backbone
	var tokens []Token
	for l, at := range s.literalsIn(span) {
		status := explain.Open
		if backbone != nil {
			_, numbering := s.formula()
			status = backbone.Status(numbering.FormulaLit(l).Var())
		}
		tokens = append(tokens, Token{at, l < 0, status == explain.AlwaysTrue, status == explain.AlwaysFalse})
	}
	return tokens
}

// Lens returns the verdict to show above the header, if there is to be one.
func (s *Snapshot) Lens() (verdict string, ok bool) {
	if !s.settings.CodeLens || !s.file.Readable() {
		return "", false
	}
	_, verdict = s.verdictLine(s.found())
	return verdict, true
}
