package dimacs

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Name is a variable's name, as a comment gives it.
type Name struct {
	Var    cnf.Var
	Text   string
	Span   Span // of the name in its comment
	Number Span // of the variable's digits there
	// Bit is set when the comment names a vector, and Text is one of its bits.
	Bit bool
}

// Names are the names that a file's comments give.
type Names struct {
	all   []Name
	byVar map[cnf.Var]int
}

// Names returns the file's variable names.
func (f *File) Names() *Names { return f.names() }

// Of returns a variable's name. Of several, the first that is not negated counts.
func (n *Names) Of(v cnf.Var) (Name, bool) {
	i, ok := n.byVar[v]
	if !ok {
		return Name{}, false
	}
	return n.all[i], true
}

// Repeats returns the name that [Names.Of] returns, and then each later comment's
// name that gives the variable the same text.
func (n *Names) Repeats(v cnf.Var) []Name {
	first, ok := n.byVar[v]
	if !ok {
		return nil
	}
	var repeats []Name
	for _, name := range n.all[first:] {
		if name.Var == v && name.Text == n.all[first].Text {
			repeats = append(repeats, name)
		}
	}
	return repeats
}

// Len returns the number of named variables.
func (n *Names) Len() int { return len(n.byVar) }

// All yields the name of each named variable, in the order of the text.
func (n *Names) All() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for i, name := range n.all {
			if n.byVar[name.Var] == i && !yield(name) {
				return
			}
		}
	}
}

// A naming is a comment in the shape of one that names variables. Prose takes
// the same shapes ("3 clauses", "k = 3"), so a doubtful one counts only next
// to a line of its shape that names the variable before or after, or where a
// c varname line gives the same name.
type naming struct {
	shape    string
	names    []Name
	doubtful bool
	line     int
}

func (a naming) continues(b naming) bool {
	if a.shape == "" || a.shape != b.shape || a.line-b.line != 1 && b.line-a.line != 1 {
		return false
	}
	step := a.names[0].Var - b.names[0].Var
	return (step == 1 || step == -1) && a.names[0].Text != b.names[0].Text
}

func (f *File) findNames() *Names {
	var found []naming
	var words []field
	stated := map[cnf.Var]string{} // by c varname lines
	for at, comment := range f.Comments() {
		if isDirective(comment) {
			continue
		}
		words = fields(words, at, comment)
		if n := readNaming(words, func(s Span) string { return comment[s.Start-at.Start : s.End-at.Start] }); len(n.names) > 0 {
			n.line = f.LineOf(at.Start)
			found = append(found, n)
			if _, known := stated[n.names[0].Var]; n.shape == "varname" && !known {
				stated[n.names[0].Var] = n.names[0].Text
			}
		}
	}
	names := &Names{byVar: map[cnf.Var]int{}}
	for i, n := range found {
		if n.doubtful && (i == 0 || !n.continues(found[i-1])) && (i == len(found)-1 || !n.continues(found[i+1])) &&
			!slices.ContainsFunc(n.names, func(name Name) bool { return stated[name.Var] == name.Text }) {
			continue
		}
		for _, name := range n.names {
			if old, ok := names.Of(name.Var); !ok || strings.HasPrefix(old.Text, "¬") && !strings.HasPrefix(name.Text, "¬") {
				names.byVar[name.Var] = len(names.all)
			}
			names.all = append(names.all, name)
		}
	}
	return names
}

var (
	// prose matches what follows a number in a sentence, or precedes one in a list of parameters.
	prose = regexp.MustCompile(`(?i)[:,;(%=] | [(=]|^[(=]|[.:!?]$|\b(clauses?|variables|vars|literals|frames|solutions|models|inputs|outputs|pigeons|holes|queens|nodes|vertices|edges|colou?rs|constraints|is|are|of|and|or|implies)\b`)
	// title matches what follows the number in a title such as "3 SAT instance".
	title     = regexp.MustCompile(`^(SAT|CNF)\b|(?i:\b(instance|benchmark|puzzle|problem|formula)$)`)
	parameter = regexp.MustCompile(`(?i)^([dklmnprs]|seed|size|order|length|width|depth|bound|steps|version|count|total|ratio|clauses|variables|vars|n(um|b)?_?(vars|clauses))$`)
	// kconfigTypes may follow a name, with a default value after them.
	kconfigTypes = []string{"bool", "nonbool", "tristate", "numeric", "ct", "string", "int", "hex", "choice_bool", "hidden_bool"}
)

func readNaming(w []field, text func(Span) string) naming {
	if len(w) == 1 {
		w = splitAtEquals(w[0])
	}
	if len(w) < 2 || w[0].text == "p" && len(w) > 2 && w[1].text != "=" || w[0].text == "ind" {
		return naming{}
	}
	one := func(shape string, number field, words []field, doubtful func(name string) bool) naming {
		l, digits, ok := number.literal()
		if !ok || l < 0 || len(words) == 0 || startsWithClause(words) {
			return naming{}
		}
		span := Span{words[0].span.Start, words[len(words)-1].span.End}
		return naming{shape: shape, names: []Name{{Var: l.Var(), Text: text(span), Span: span, Number: digits}}, doubtful: doubtful(text(span))}
	}
	never := func(string) bool { return false }
	last := len(w) - 1
	switch first := withoutDollar(w[0]); {
	case w[0].text == "varname":
		return one("varname", w[1], w[2:], never)
	case allIntegers([]field{first}) && w[1].text == "=":
		return one("7 = name", first, w[2:], never)
	case allIntegers([]field{first}):
		words := w[1:]
		if len(words) > 1 && slices.Contains(kconfigTypes, words[1].text) {
			words = words[:1]
		}
		return one("7 name", first, words, func(name string) bool {
			return len(words) > 5 || (len(words) > 1 || isLowerWord(name)) && prose.MatchString(name) || len(words) > 1 && title.MatchString(name)
		})
	case last >= 2 && slices.Contains([]string{"=", "<->", "is"}, w[last-1].text):
		return one(w[last-1].text, w[last], w[:last-1], func(name string) bool {
			return w[last-1].text != "<->" && (last > 2 || parameter.MatchString(name))
		})
	default:
		return readVector(w)
	}
}

func isLowerWord(s string) bool { return strings.Trim(s, "abcdefghijklmnopqrstuvwxyz") == "" }

// startsWithClause recognises a clause that was commented out, and other rows of numbers.
func startsWithClause(words []field) bool {
	end := slices.IndexFunc(words, func(w field) bool { return w.text == "0" }) + 1
	return allIntegers(words) || end > 0 && allIntegers(words[:end])
}

// withoutDollar drops the $ that marks an auxiliary variable in a feature model.
func withoutDollar(w field) field {
	if text, ok := strings.CutSuffix(w.text, "$"); ok {
		return field{text, Span{w.span.Start, w.span.End - 1}}
	}
	return w
}

func splitAtEquals(w field) []field {
	left, right, ok := strings.Cut(w.text, "=")
	if !ok || left == "" {
		return nil
	}
	at := w.span.Start + len(left)
	return []field{{left, Span{w.span.Start, at}}, {"=", Span{at, at + 1}}, {right, Span{at + 1, w.span.End}}}
}

// readVector reads CBMC's form: a symbol, then a literal or a constant for each bit.
func readVector(w []field) naming {
	symbol, bits := w[0], w[1:]
	n := naming{shape: "vector", doubtful: !strings.ContainsAny(symbol.text, "#@$!") && !strings.Contains(symbol.text, "::")}
	for i, bit := range bits {
		l, digits, ok := bit.literal()
		if !ok {
			if bit.text != "TRUE" && bit.text != "FALSE" {
				return naming{}
			}
			n.doubtful = false
			continue
		}
		name := Name{Var: l.Var(), Text: symbol.text, Span: symbol.span, Number: digits, Bit: len(bits) > 1 || l < 0}
		if len(bits) > 1 {
			name.Text = fmt.Sprintf("%s[%d]", symbol.text, i)
		}
		if l < 0 {
			name.Text = "¬" + name.Text
		}
		n.names = append(n.names, name)
	}
	return n
}
