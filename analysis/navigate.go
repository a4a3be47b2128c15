package analysis

import (
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/rename"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func (s *Snapshot) literalAt(offset int) (c dimacs.Clause, k int, ok bool) {
	here := dimacs.Span{Start: offset, End: offset}
	for c := range s.file.ClausesIn(here) {
		if from, to := c.LitsIn(here); from < to {
			return c, from, true
		}
	}
	return c, 0, false
}

// VariableAt returns the variable of the literal or of the name comment at an
// offset, and the place of its digits or its name there.
func (s *Snapshot) VariableAt(offset int) (v cnf.Var, at dimacs.Span, ok bool) {
	if s.file.IsForeign() {
		return 0, at, false
	}
	if c, k, ok := s.literalAt(offset); ok {
		return c.Lits[k].Var(), rename.Digits(s.file, c, k), true
	}
	here := dimacs.Span{Start: offset, End: offset}
	for name := range s.file.Names().All() {
		if name.Number.Touches(here) {
			return name.Var, name.Number, true
		}
		if name.Span.Touches(here) && !name.Bit {
			return name.Var, name.Span, true
		}
	}
	return 0, at, false
}

// Occurrence is a literal in the text.
type Occurrence struct {
	Span    dimacs.Span
	Negated bool
}

// Occurrences returns a variable's literals. Of very many, it returns those
// nearest to an offset.
func (s *Snapshot) Occurrences(v cnf.Var, near int) []Occurrence {
	var all []Occurrence
	after := 0
	for c, k := range s.file.Occurrences(v) {
		at := c.LitSpan(k)
		if at.Start > near {
			after++
		}
		if len(all) == maxMarks {
			if after > maxMarks/2 {
				break
			}
			all = all[1:]
		}
		all = append(all, Occurrence{at, c.Lits[k] < 0})
	}
	return all
}

// Completion offers a variable by its name.
type Completion struct {
	Name string
	Var  cnf.Var
}

const maxCompletions = 200

// Complete returns the variables whose names hold the word at an offset, the
// place of that word, and whether there are more. It offers nothing for a
// number, since the user knows that already, nor inside a comment.
func (s *Snapshot) Complete(offset int) (items []Completion, word dimacs.Span, more bool) {
	const longestName = 200
	line := s.file.Line(s.file.LineOf(offset))
	line.Start = max(line.Start, offset-4*longestName)
	before := s.file.Slice(dimacs.Span{Start: line.Start, End: offset})
	start := strings.LastIndexAny(before, " \t") + 1
	typed := strings.TrimPrefix(before[start:], "-")
	word = dimacs.Span{Start: offset - len(typed), End: offset}
	inClause := strings.Trim(before[:start], "x-0123456789 \t") == ""
	if !inClause || s.file.IsForeign() || typed != "" && strings.Trim(typed, "0123456789") == "" || before == "c" || before == "p" {
		return nil, word, false
	}
	typed = strings.ToLower(typed)
	for _, matches := range []func(string) bool{
		func(name string) bool { return strings.HasPrefix(name, typed) },
		func(name string) bool { return strings.Index(name, typed) > 0 },
	} {
		for name := range s.file.Names().All() {
			if matches(strings.ToLower(name.Text)) {
				if len(items) == maxCompletions {
					return items, word, true
				}
				items = append(items, Completion{phrase.Tame(name.Text), name.Var})
			}
		}
	}
	return items, word, false
}
