// Package phrase words lists, literals and clauses for messages.
package phrase

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// List gives "a", "a and b" or "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Line returns the line on which a clause starts, counting from 1.
func Line(file *dimacs.File, clause int) int {
	return file.LineOf(file.Clause(clause).Span().Start) + 1
}

// Sanitize makes a user's text fit to show: short, valid UTF-8, and without
// characters that steer a terminal or reorder a line.
func Sanitize(text string) string {
	const most = 80
	var out []rune
	for _, r := range text {
		switch {
		case len(out) == most:
			return string(out) + "…"
		case unicode.IsSpace(r):
			r = ' '
		case !unicode.IsGraphic(r):
			r = unicode.ReplacementChar
		}
		out = append(out, r)
	}
	return string(out)
}

// Name returns "rain" or "¬rain" for a literal whose variable has a name.
func Name(file *dimacs.File, l cnf.Lit) (string, bool) {
	name, ok := file.Names().Of(l.Var())
	if !ok {
		return "", false
	}
	text := Sanitize(name.Text)
	if l > 0 {
		return text, true
	}
	if positive, negated := strings.CutPrefix(text, "¬"); negated {
		return positive, true
	}
	return "¬" + text, true
}

// Literal returns a literal's name, or else its number.
func Literal(file *dimacs.File, l cnf.Lit) string {
	if name, ok := Name(file, l); ok {
		return name
	}
	if l < 0 {
		return fmt.Sprint("¬", l.Var())
	}
	return fmt.Sprint(l)
}

// Join words literals with a connective between them, and cuts a long list short.
func Join(file *dimacs.File, lits []cnf.Lit, connective string) string {
	const most = 12
	var words []string
	for _, l := range lits[:min(len(lits), most)] {
		words = append(words, Literal(file, l))
	}
	if len(lits) > most {
		words = append(words, fmt.Sprintf("… (%v more)", solvers.Number(len(lits)-most)))
	}
	return strings.Join(words, " "+connective+" ")
}

// Clause gives "¬rain ∨ wet".
func Clause(file *dimacs.File, c dimacs.Clause) string {
	switch {
	case len(c.Lits) == 0:
		return "the empty clause"
	case c.XOR:
		return Join(file, c.Lits, "⊕")
	default:
		return Join(file, c.Lits, "∨")
	}
}
