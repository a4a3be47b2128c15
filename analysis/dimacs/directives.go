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

// A directive is a kind of comment that some tool acts on.
type directive struct {
	opening []string // its first words, after the c
	role    role
	// closed says that it counts only with a final 0, since prose and names open the same way.
	closed bool
}

// role says what the words after a directive's opening are.
type role int

const (
	shownVariables    role = iota // the variables that solutions are projected on
	otherLiterals                 // literals that cnfls does not act on
	oneWeight                     // a literal and its weight
	weightPairs                   // literals, each with a whole weight after it
	positionalWeights             // weights in the order of the variables' numbers
	noVariables
)

// directiveTable lists the comments that carry meaning, names aside.
var directiveTable = []directive{
	{opening: []string{"ind"}, role: shownVariables},
	{opening: []string{"p", "show"}, role: shownVariables},
	{opening: []string{"p", "optshow"}, role: otherLiterals},
	{opening: []string{"p", "weight"}, role: oneWeight},
	{opening: []string{"p", "distribution"}, role: positionalWeights},
	{opening: []string{"weights"}, role: positionalWeights},
	{opening: []string{"max"}, role: otherLiterals, closed: true}, // the variables to maximise the count over
	{opening: []string{"red"}, role: otherLiterals, closed: true}, // a redundant clause
	{opening: []string{"project"}, role: otherLiterals, closed: true},
	{opening: []string{"assume"}, role: otherLiterals},
	{opening: []string{"minweight"}, role: weightPairs},
	{opening: []string{"t"}, role: noVariables}, // the kind of counting problem
}

// readDirective returns a comment's role, and its words that are literals or a
// final 0. A remark may follow a directive, behind another c.
func readDirective(words []field) (r role, literals []field, ok bool) {
	for _, d := range directiveTable {
		n := len(d.opening)
		if len(words) <= n || !slices.EqualFunc(words[:n], d.opening, func(w field, text string) bool { return w.text == text }) {
			continue
		}
		rest := words[n:]
		if remark := slices.IndexFunc(rest, func(w field) bool { return w.text == "c" }); remark > 0 {
			rest = rest[:remark]
		}
		switch d.role {
		case shownVariables, otherLiterals:
			return d.role, rest, allIntegers(rest) && (!d.closed || rest[len(rest)-1].text == "0")
		case oneWeight:
			return d.role, rest[:1], len(rest) > 1
		case weightPairs:
			for i := 0; i < len(rest); i += 2 {
				literals = append(literals, rest[i])
			}
			return d.role, literals, len(rest) > 1 && allIntegers(rest)
		case positionalWeights:
			return d.role, nil, len(rest) > 1 && !slices.ContainsFunc(rest, func(w field) bool { return strings.Trim(w.text, "0123456789./eE+-") != "" })
		default:
			return d.role, nil, len(rest) == 1 && !allIntegers(rest)
		}
	}
	return 0, nil, false
}

// directiveLine is a directive as it stands in the text.
type directiveLine struct {
	span     Span
	role     role
	literals []field // valid until the next one is read
}

// directives yields the file's directives in order.
func (f *File) directives() iter.Seq[directiveLine] {
	return func(yield func(directiveLine) bool) {
		var words []field
		for at, comment := range f.Comments() {
			// Most comments are ruled out by their first two words, without being split.
			_, width, _ := char(comment)
			start := wordStart(comment, width)
			first := comment[start:wordEnd(comment, start)]
			if start == width || !slices.ContainsFunc(directiveTable, func(d directive) bool { return d.opening[0] == first }) {
				continue
			}
			words = fields(words, at, comment)
			if role, literals, ok := readDirective(words); ok && !yield(directiveLine{at, role, literals}) {
				return
			}
		}
	}
}

// commentOpening returns what turns a line of text into a comment that is no directive.
func commentOpening(text string) string {
	if _, _, ok := readDirective(fields(nil, Span{}, "c "+text)); ok {
		return "c c "
	}
	return "c "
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
	for d := range f.directives() {
		if d.role != shownVariables {
			continue
		}
		projected = true
		for _, w := range d.literals {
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
	_, ok := f.firstDirective(oneWeight)
	return ok
}

// PositionalWeights returns the place of a comment that lists weights in the
// order of the variables' numbers, such as c weights, if there is one.
func (f *File) PositionalWeights() (Span, bool) { return f.firstDirective(positionalWeights) }

func (f *File) firstDirective(r role) (Span, bool) {
	for d := range f.directives() {
		if d.role == r {
			return d.span, true
		}
	}
	return Span{}, false
}

// Mentions returns the places of v's digits in comments that carry meaning,
// which are names and directives, in the order of the text.
func (f *File) Mentions(v cnf.Var) []Span {
	var spans []Span
	for _, name := range f.Names().all {
		if name.Var == v {
			spans = append(spans, name.Number)
		}
	}
	for d := range f.directives() {
		for _, w := range d.literals {
			if l, digits, ok := w.literal(); ok && l.Var() == v {
				spans = append(spans, digits)
			}
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return a.Start - b.Start })
	return spans
}
