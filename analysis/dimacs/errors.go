package dimacs

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// tokenErrors reports the words that cannot be read.
func (f *File) tokenErrors() []Problem {
	problems := slices.Concat(
		f.badTokens(),
		f.eachMark(markTooLarge, func(at Span) Problem {
			return Problem{LiteralTooLarge, Error, at, fmt.Sprintf("%s is over the largest variable number, %d", quote(f.Slice(at)), MaxVar), nil}
		}),
		f.eachMark(markMinusZero, func(at Span) Problem {
			return Problem{ZeroAsVariable, Error, at, "-0 is no literal: variables start at 1, and 0 ends a clause", nil}
		}),
		f.eachMark(markEmptyXOR, func(at Span) Problem {
			return Problem{BadToken, Error, at, "an XOR line needs a literal: solvers disagree on what an empty one means", nil}
		}),
		f.eachMark(markHiddenBreak, func(at Span) Problem {
			message := "this comment holds a Unicode line separator, so what follows it may or may not be a clause"
			return Problem{BadToken, Error, at, message, f.fixMarks(markHiddenBreak, "Make it a line end", "Make all %d line ends",
				func(at Span) Edit { return Edit{at, f.EOL()} })}
		}),
	)
	if f.marks[markThirdCount] > 0 && !f.expectsShownCount() {
		problems = append(problems, f.eachMark(markThirdCount, f.badToken)...)
	}
	if h := f.header; h != nil && h.Vars > MaxVar {
		message := fmt.Sprintf("header declares more variables than the limit of %d", MaxVar)
		problems = append(problems, Problem{LimitExceeded, Error, h.varsSpan, message, f.variableCountFix()})
	}
	return problems
}

func (f *File) badToken(at Span) Problem {
	return Problem{BadToken, Error, at, quote(f.Slice(at)) + " is not a literal: " + f.advice(at), f.commaFix(at)}
}

func (f *File) badTokens() []Problem {
	if n := f.marks[markBadToken]; n > maxOfAKind {
		first, _ := f.firstMarked(markBadToken)
		p := f.badToken(first)
		p.Message += fmt.Sprintf(" (the first of %d lines that cannot be read)", n)
		return []Problem{p}
	}
	return f.eachMark(markBadToken, f.badToken)
}

func (f *File) advice(at Span) string {
	switch word := f.Slice(at); {
	case f.header != nil && f.LineOf(at.Start) == f.LineOf(f.header.Span.Start):
		return "the header takes two counts, and clauses start on the next line"
	case word == "w":
		return "a w line has a literal and its weight, as in w 1 0.25, and the clause before it needs its 0"
	case word == "vp":
		return "a vp line has variables and a 0, as in vp 1 2 0, and the clause before it needs its 0"
	case strings.ContainsAny(word, ",;"):
		return "separate literals with spaces"
	case isDigit(word[0]) && strings.Contains(word, "-"):
		return "a space or a line end is missing before the minus sign"
	case !isASCII(word) && !strings.ContainsFunc(word, unicode.IsLetter):
		return "it holds a character that is no digit, though it may look like one or be invisible"
	case isXORStart(word):
		return "an x opens an XOR line, and the clause before it needs its 0"
	default:
		return "write a whole number such as 3 or -3, or start a comment with c"
	}
}

// ambiguities reports text whose tokens are all legal but which very likely
// means another formula than the one that they spell.
func (f *File) ambiguities() []Problem {
	for _, find := range []func() []Problem{f.clausesAfterTrailer, f.clausesAboveHeader, f.forgottenZeros, f.zerosAsVariables} {
		if problems := find(); len(problems) > 0 {
			return problems
		}
	}
	return nil
}

// declares reports whether the header declares n clauses.
func (f *File) declares(n int) bool { return f.header != nil && f.header.Clauses == int64(n) }

func (f *File) clausesAfterTrailer() []Problem {
	at, ok := f.firstMarked(markTrailer)
	if !ok || f.NumClauses() == 0 || f.Clause(f.NumClauses()-1).Span().End < at.Start {
		return nil
	}
	return []Problem{{BadToken, Error, at, "clauses follow SATLIB's end marker %, and solvers that know the marker would ignore them", f.trailerFix()}}
}

func (f *File) headerIsLate() bool {
	return f.header != nil && f.NumClauses() > 0 && f.Clause(0).Span().Start < f.header.Span.Start
}

func (f *File) clausesAboveHeader() []Problem {
	stray, hasStray := f.firstMarked(markStray)
	if !f.headerIsLate() || f.declares(f.NumClauses()) && (!hasStray || stray.Start > f.header.Span.Start) {
		return nil
	}
	message := "it is unclear whether these numbers above the header are a clause: move them below it, or make them a comment"
	return []Problem{{BadToken, Error, f.Clause(0).Span(), message, nil}}
}

// unterminated returns the last clause, if it lacks its 0.
func (f *File) unterminated() (Clause, bool) {
	if f.NumClauses() == 0 {
		return Clause{}, false
	}
	last := f.Clause(f.NumClauses() - 1)
	_, terminated := last.Terminator()
	return last, !terminated
}

// forgottenZeros tells lines that lack their 0 from clauses that wrap. The
// header decides; without its word, a wrapped clause that never ends does.
func (f *File) forgottenZeros() []Problem {
	wraps := f.marks[markWrap]
	if wraps == 0 || f.declares(f.NumClauses()) {
		return nil
	}
	places, count := f.marked(markWrap), wraps
	last, open := f.unterminated()
	message := fmt.Sprintf("this line lacks its 0: the header declares %d clauses, but read by its zeros the file has %d", f.NumClauses()+wraps, f.NumClauses())
	if !f.declares(f.NumClauses() + wraps) {
		if !open || len(last.Lits) == 0 || f.LineOf(last.Span().Start) == f.LineOf(last.Span().End) {
			return nil
		}
		message = "this line has no 0, and none follows: it is unclear where the clauses end"
		count, places = 0, func(yield func(Span) bool) {
			for at := range f.marked(markWrap) {
				if at.Start >= last.Span().Start && !yield(at) {
					return
				}
			}
		}
		for range places {
			count++
		}
	}
	if open {
		count++
	}
	all := func(yield func(Span) bool) {
		for at := range places {
			if !yield(at) {
				return
			}
		}
		if tokens := last.Tokens(nil); open {
			yield(tokens[len(tokens)-1])
		}
	}
	fix := &Fix{"Add the missing 0", func() (edits []Edit) {
		for at := range all {
			edits = append(edits, insert(at.End, " 0"))
		}
		return edits
	}}
	if count > 1 {
		fix.Title = fmt.Sprintf("Add the missing 0 to all %d lines", count)
	}
	return each(all, count, func(at Span) Problem { return Problem{MissingTerminator, Error, at, message, fix} })
}

// zerosAsVariables finds an encoding that numbers its variables from 0. Each
// such 0 splits a clause, so the header's count is off.
func (f *File) zerosAsVariables() []Problem {
	if f.declares(f.NumClauses()) {
		return nil
	}
	kind := markEmptyInLine
	if shared := f.marks[markSharedLine]; shared > 0 && f.marks[markWrap] == 0 && f.declares(f.NumClauses()-shared) {
		kind = markSharedLine
	}
	return f.eachMark(kind, func(at Span) Problem {
		if kind == markSharedLine {
			at = f.zeroBefore(at.Start)
		}
		return Problem{ZeroAsVariable, Error, at, "this 0 ends a clause in mid-line; if it means a variable, renumber: variables start at 1", nil}
	})
}

// zeroBefore returns the terminator of the last clause that ends before an offset.
func (f *File) zeroBefore(offset int) Span {
	for c := range f.ClausesIn(Span{offset, offset}) {
		if c.Index > 0 {
			zero, _ := f.Clause(c.Index - 1).Terminator()
			return zero
		}
	}
	return Span{offset, offset}
}
