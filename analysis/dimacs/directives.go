package dimacs

import (
	"iter"
	"slices"
	"strings"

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

// directives yields the model-counting comments: "show" with the fields of a
// c ind or c p show line, and "weight" with the literal of a c p weight line.
func (f *File) directives() iter.Seq2[string, []field] {
	return func(yield func(string, []field) bool) {
		var w []field
		for at, comment := range f.Comments() {
			if rest := strings.TrimLeft(comment[1:], " \t"); !strings.HasPrefix(rest, "ind") && !strings.HasPrefix(rest, "p") {
				continue
			}
			more := true
			switch w = fields(w, at, comment); {
			case len(w) > 1 && w[0].text == "ind" && allIntegers(w[1:]):
				more = yield("show", w[1:])
			case len(w) > 2 && w[0].text == "p" && w[1].text == "show" && allIntegers(w[2:]):
				more = yield("show", w[2:])
			case len(w) > 3 && w[0].text == "p" && w[1].text == "weight":
				more = yield("weight", w[2:3])
			}
			if !more {
				return
			}
		}
	}
}

func allIntegers(words []field) bool {
	return !slices.ContainsFunc(words, func(w field) bool {
		_, _, ok := integer(w.text)
		return !ok
	})
}

// Shown returns the variables that c ind and c p show lines list, ascending,
// and whether the file has such a line.
func (f *File) Shown() (vars []cnf.Var, projected bool) {
	for kind, words := range f.directives() {
		if kind != "show" {
			continue
		}
		projected = true
		for _, w := range words {
			if l, _, ok := w.literal(); ok {
				vars = append(vars, l.Var())
			}
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars), projected
}

// HasWeights reports whether the file has a c p weight line.
func (f *File) HasWeights() bool {
	for kind := range f.directives() {
		if kind == "weight" {
			return true
		}
	}
	return false
}

// Mentions returns the places of v's digits in comments that carry meaning:
// names, shown variables and weights.
func (f *File) Mentions(v cnf.Var) []Span {
	var spans []Span
	for _, name := range f.Names().all {
		if name.Var == v {
			spans = append(spans, name.Number)
		}
	}
	for _, words := range f.directives() {
		for _, w := range words {
			if l, digits, ok := w.literal(); ok && l.Var() == v {
				spans = append(spans, digits)
			}
		}
	}
	return spans
}
