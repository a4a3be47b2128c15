package dimacs

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// field is a word of a comment.
type field struct {
	text string
	span Span
}

// fields splits a comment after its c. It reuses buf.
func fields(buf []field, at Span, comment string) []field {
	buf = buf[:0]
	for i := wordEnd(comment, 0); ; {
		start := wordStart(comment, i)
		if start == len(comment) {
			return buf
		}
		i = wordEnd(comment, start)
		buf = append(buf, field{comment[start:i], Span{at.Start + start, at.Start + i}})
	}
}

// literal reads the field as a literal, and gives the place of its digits.
func (w field) literal() (cnf.Lit, Span, bool) {
	n, negative, ok := integer(w.text)
	digits := w.span
	if negative {
		digits.Start++
	}
	if !ok || n == 0 || n > MaxVar {
		return 0, digits, false
	}
	return cnf.Var(n).Lit(!negative), digits, true
}

func allIntegers(words []field) bool {
	return !slices.ContainsFunc(words, func(w field) bool {
		_, _, ok := integer(w.text)
		return !ok
	})
}
