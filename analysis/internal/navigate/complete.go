package navigate

import (
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Completion offers a variable by its name.
type Completion struct {
	Name string
	Var  cnf.Var
}

const maxCompletions = 200

// Complete returns the variables whose names hold the word at an offset, the
// place of that word, and whether there are more. It offers nothing for a
// number, since the user knows that already, nor inside a comment.
func Complete(file *dimacs.File, offset int) (items []Completion, word dimacs.Span, more bool) {
	const longestName = 200
	line := file.Line(file.LineOf(offset))
	line.Start = max(line.Start, offset-4*longestName)
	before := file.Slice(dimacs.Span{Start: line.Start, End: offset})
	start := strings.LastIndexAny(before, " \t") + 1
	typed := strings.TrimPrefix(before[start:], "-")
	word = dimacs.Span{Start: offset - len(typed), End: offset}
	inClause := strings.Trim(before[:start], "x-0123456789 \t") == ""
	if !inClause || file.IsForeign() || typed != "" && strings.Trim(typed, "0123456789") == "" || before == "c" || before == "p" {
		return nil, word, false
	}
	typed = strings.ToLower(typed)
	for _, matches := range []func(string) bool{
		func(name string) bool { return strings.HasPrefix(name, typed) },
		func(name string) bool { return strings.Index(name, typed) > 0 },
	} {
		for name := range file.Names().All() {
			if matches(strings.ToLower(name.Text)) {
				if len(items) == maxCompletions {
					return items, word, true
				}
				label, _ := phrase.Name(file, cnf.Lit(name.Var))
				items = append(items, Completion{label, name.Var})
			}
		}
	}
	return items, word, false
}
