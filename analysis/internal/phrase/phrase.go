// Package phrase words lists, literals and clauses for messages.
package phrase

import (
	"fmt"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/printable"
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

// longest is the most characters of a user's text that a message shows.
const longest = 80

// Sanitize makes a user's text fit to show: short, valid UTF-8, and without
// characters that steer a terminal or reorder a line.
func Sanitize(text string) string {
	count := 0
	for i := range text {
		if count++; count > longest {
			return printable.Text(text[:i]) + "…"
		}
	}
	return printable.Text(text)
}

// Name returns "rain" or "¬rain" for a literal whose variable has a name. A long
// name loses its middle and gains the variable's number, so that no two look alike.
func Name(file *dimacs.File, l cnf.Lit) (string, bool) {
	name, ok := file.Names().Of(l.Var())
	text := name.Text
	if len(text) > longest {
		// No character takes more than 4 bytes, so a huge name costs no more than a long one.
		if head := []rune(text[:min(len(text), 4*longest+1)]); len(head) > longest {
			tail := []rune(text[max(0, len(text)-4*longest):])
			text = fmt.Sprintf("%s…%s#%d", string(head[:longest/2]), string(tail[len(tail)-longest/3:]), l.Var())
		}
	}
	return signed(text, l, ok)
}

// WholeName is [Name] at any length, for output that is read back.
func WholeName(file *dimacs.File, l cnf.Lit) (string, bool) {
	name, ok := file.Names().Of(l.Var())
	return signed(name.Text, l, ok)
}

func signed(name string, l cnf.Lit, named bool) (string, bool) {
	if name = printable.Text(name); l > 0 || !named {
		return name, named
	}
	if positive, negated := strings.CutPrefix(name, "¬"); negated {
		return positive, true
	}
	return "¬" + name, true
}

// Literal returns a literal's name, or else its number. A name that is all digits is in quotes.
func Literal(file *dimacs.File, l cnf.Lit) string {
	if name, ok := Name(file, l); ok {
		if digits := strings.TrimPrefix(name, "¬"); digits != "" && strings.Trim(digits, "0123456789") == "" {
			return name[:len(name)-len(digits)] + `"` + digits + `"`
		}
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
