// Package overlay says what an editor draws on the literals in view: inlay hints
// and semantic tokens.
package overlay

import (
	"iter"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// maxLiterals bounds the answer to a client that asks about a whole large file.
const maxLiterals = 20_000

// literalsIn yields the literals that overlap a span, up to maxLiterals of them.
func literalsIn(file *dimacs.File, span dimacs.Span) iter.Seq2[cnf.Lit, dimacs.Span] {
	return func(yield func(cnf.Lit, dimacs.Span) bool) {
		if file.IsForeign() {
			return
		}
		n := 0
		for c := range file.ClausesIn(span) {
			from, to := c.LitsIn(dimacs.Span{Start: span.Start + 1, End: span.End - 1})
			for k := from; k < to; k++ {
				if n++; n > maxLiterals || !yield(c.Lits[k], c.LitSpan(k)) {
					return
				}
			}
		}
	}
}

// listedIn is [literalsIn] for the literals that directives list.
func listedIn(file *dimacs.File, span dimacs.Span) iter.Seq2[cnf.Lit, dimacs.Span] {
	return func(yield func(cnf.Lit, dimacs.Span) bool) {
		if file.IsForeign() {
			return
		}
		n := 0
		for d := range file.DirectivesIn(span) {
			for _, l := range d.Listed {
				if l.Span.End <= span.Start || l.Span.Start >= span.End {
					continue
				}
				if n++; n > maxLiterals || !yield(l.Lit, l.Span) {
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

// InlayHints labels the literals in a span: with their names if those are
// wanted, and with their values unless value is nil.
func InlayHints(file *dimacs.File, span dimacs.Span, names bool, value func(cnf.Lit) bool) []InlayHint {
	var hints []InlayHint
	for l, at := range literalsIn(file, span) {
		label := ""
		if names {
			label, _ = phrase.Name(file, l)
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

// Tokens returns the literals of the clauses and directives in a span, in order.
// The backbone is nil while there is none.
func Tokens(file *translate.File, span dimacs.Span, backbone *query.Backbone) []Token {
	var tokens []Token
	add := func(l cnf.Lit, at dimacs.Span) {
		status := query.Open
		if backbone != nil {
			if v, ok := file.Plain().Var(l.Var()); ok {
				status = backbone.Status(v)
			}
		}
		tokens = append(tokens, Token{at, l < 0, status == query.AlwaysTrue, status == query.AlwaysFalse})
	}
	for l, at := range listedIn(file.File, span) {
		add(l, at)
	}
	for l, at := range literalsIn(file.File, span) {
		add(l, at)
	}
	slices.SortFunc(tokens, func(a, b Token) int { return a.Span.Start - b.Span.Start })
	return tokens[:min(len(tokens), maxLiterals)]
}
