package dimacs

import (
	"iter"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// A form is a kind of directive: a line, mostly a comment, that some tool acts on.
type form struct {
	opening string // its first words
	shape   shape
	role    role
	// everyday says that prose and names open the same way. Such a line is a
	// directive only in lower case, and if all of it fits the shape.
	everyday bool
	meaning  string // for hovers and the manual
	// unapplied says what is left undone, if cnfls does not act on the directive.
	unapplied string
}

// shape says what follows a directive's opening.
type shape uint8

const (
	literalList   shape = iota // literals, and perhaps a 0
	closedList                 // literals and a 0
	literalWeight              // a literal, its weight, and perhaps a 0
	literalPairs               // literals, each with a whole weight after it
	numberList                 // weights in the order of the variables' numbers
	oneFactor                  // a number or a power of 2, and perhaps a 0
	oneExponent                // the exponent of a power of 2, and perhaps a 0
	countingType               // mc, pmc, wmc or pwmc
)

// role says what cnfls does with a directive, besides keeping it in step with its variables.
type role uint8

const (
	shows      role = iota // solutions are projected on its variables
	protects               // simplifying protects its variables, as it does shown ones
	weighs                 // a weighted count applies it
	multiplies             // a count is reported with its factor
	declaresType
)

// forms lists the directives. With the names, they are all the comments that carry meaning.
var forms = []form{
	{opening: "c ind", shape: literalList, role: shows, meaning: "Shown variables, as ApproxMC and UniGen read them"},
	{opening: "c p show", shape: literalList, role: shows, meaning: "Shown variables, in the model counting competition's form"},
	{opening: "vp", shape: closedList, role: shows, meaning: "Shown variables, in the competition's form of 2020"},
	{opening: "c p weight", shape: literalWeight, role: weighs, meaning: "A literal's weight, in the competition's form"},
	{opening: "w", shape: literalWeight, role: weighs, meaning: "A weight in Cachet's form, or under p wcnf in the competition's form of 2020"},
	{opening: "c weights", shape: numberList, role: weighs, everyday: true, meaning: "The weights of 1, -1, 2, -2 and so on, as miniC2D and PySDD read them"},
	{opening: "c t", shape: countingType, role: declaresType, everyday: true, meaning: "The kind of counting problem: p for projected, w for weighted"},
	{opening: "c p optshow", shape: literalList, role: protects, meaning: "Variables that Ganak may treat as shown, since that changes no count"},
	{opening: "c red", shape: closedList, role: protects, everyday: true, meaning: "A clause that the others imply, as a hint for CryptoMiniSat"},
	{
		opening: "c MUST MULTIPLY BY", shape: oneFactor, role: multiplies, meaning: "The factor that Arjun took out of the count",
		unapplied: "a count is that of this file alone",
	},
	{
		opening: "c MUST SHIFT BY", shape: oneExponent, role: multiplies, meaning: "The power of 2 that a preprocessor took out of the count",
		unapplied: "a count is that of this file alone",
	},
	{
		opening: "c project", shape: literalList, role: protects, everyday: true, meaning: "The variables that clasp projects on",
		unapplied: "to count over these variables, list them in a c p show line",
	},
	{
		opening: "cr", shape: literalList, role: protects, everyday: true, meaning: "The variables that some counters project on",
		unapplied: "to count over these variables, list them in a c p show line",
	},
	{
		opening: "c assume", shape: literalList, role: protects, everyday: true, meaning: "Literals that clasp assumes",
		unapplied: "answers do not follow these assumptions; use --assume, or write unit clauses",
	},
	{
		opening: "c max", shape: closedList, role: protects, everyday: true, meaning: "The variables over which MaxCount maximises the count",
		unapplied: "a count is not maximised over these variables",
	},
	{
		opening: "c minweight", shape: literalPairs, role: protects, everyday: true, meaning: "Literals with costs, whose sum clasp minimises",
		unapplied: "a solution need not be the cheapest",
	},
	{
		opening: "c p distribution", shape: numberList, role: protects, meaning: "The probabilities of the next few variables, for Schlandals",
		unapplied: "these weights are ignored, also by a weighted count",
	},
}

// isComment is false for a form that other tools reject unless they know it.
func (f *form) isComment() bool { return f.opening[0] == 'c' }

// formSet has a bit for each entry of forms.
type formSet uint32

func formsWhere(wanted func(*form) bool) (set formSet) {
	for i := range forms {
		if wanted(&forms[i]) {
			set |= 1 << i
		}
	}
	return set
}

func formsThat(r role) formSet { return formsWhere(func(f *form) bool { return f.role == r }) }

// Directive is a line that tools act on, such as c ind or c p weight.
type Directive struct {
	Span Span
	// Opening is the usual spelling of its first words, and Meaning says what it gives.
	Opening, Meaning string
	Listed           []Listed
	// Values are its weights, its factor or its kind of problem, as written.
	Values []string

	form int // its index in forms
	// flaw says why it cannot be read. It then has no effect, but its variables are still listed.
	flaw   string
	flawAt Span
	// pastZero is a variable that follows the 0 of a list.
	pastZero Span
}

// Listed is a literal in a directive.
type Listed struct {
	Lit cnf.Lit
	// Span has the sign, and Digits does not.
	Span, Digits Span
}

// directiveRef is what a chunk keeps of a directive: enough to find those that
// matter without reading any again.
type directiveRef struct {
	extent
	form   uint8
	flawed bool
	maxVar cnf.Var
}

// directiveIndex has the directives of a chunk.
type directiveIndex struct {
	refs    []directiveRef
	sound   formSet // the forms of those without a flaw
	largest cnf.Var
}

// directivesWhere reads the directives that two filters pick, by chunk and one
// by one. The slices of each last until the next is yielded.
func (f *File) directivesWhere(inChunk func(k int) bool, wanted func(r directiveRef, base int) bool) iter.Seq[*Directive] {
	return func(yield func(*Directive) bool) {
		var r directiveReader
		for k, c := range f.chunks {
			if len(c.directives.refs) == 0 || !inChunk(k) {
				continue
			}
			base := f.before[k].bytes
			for _, ref := range c.directives.refs {
				if wanted(ref, base) && r.read(c.text[ref.start:ref.end], base+int(ref.start)) && !yield(&r.Directive) {
					return
				}
			}
		}
	}
}

// directives yields those of some forms that have no flaw.
func (f *File) directives(set formSet) iter.Seq[*Directive] {
	return f.directivesWhere(
		func(k int) bool { return f.chunks[k].directives.sound&set != 0 },
		func(r directiveRef, _ int) bool { return !r.flawed && set>>r.form&1 == 1 })
}

// directivesFrom yields those that list v or a larger variable.
func (f *File) directivesFrom(v int) iter.Seq[*Directive] {
	return f.directivesWhere(
		func(k int) bool { return int(f.chunks[k].directives.largest) >= v },
		func(r directiveRef, _ int) bool { return int(r.maxVar) >= v })
}

// DirectivesIn yields the directives that touch a span, in order. The slices of
// each last until the next is yielded.
func (f *File) DirectivesIn(s Span) iter.Seq[*Directive] {
	return f.directivesWhere(
		func(k int) bool { return s.Touches(Span{f.before[k].bytes, f.before[k+1].bytes}) },
		func(r directiveRef, base int) bool { return r.span(base).Touches(s) })
}

func (f *File) has(set formSet) bool { return f.forms&set != 0 }

func (f *File) firstDirective(set formSet) (*Directive, bool) {
	for d := range f.directives(set) {
		return d, true
	}
	return nil, false
}

// Shown returns the variables that c ind, c p show and vp lines list,
// ascending, and whether the file has such a line.
func (f *File) Shown() (vars []cnf.Var, projected bool) {
	for d := range f.directives(formsThat(shows)) {
		projected = true
		for _, l := range d.Listed {
			vars = append(vars, l.Lit.Var())
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars), projected
}

// Protected returns, perhaps with repeats, the variables whose values a
// directive is about. Simplifying keeps which values they can take together.
func (f *File) Protected() (vars []cnf.Var) {
	set, positional := formsThat(shows)|formsThat(protects), cnf.Var(0)
	for d := range f.directivesWhere(func(int) bool { return true }, func(r directiveRef, _ int) bool { return set>>r.form&1 == 1 }) {
		for _, l := range d.Listed {
			vars = append(vars, l.Lit.Var())
		}
		if forms[d.form].shape == numberList {
			for range d.Values {
				positional++
				vars = append(vars, positional)
			}
		}
	}
	return vars
}

// Mentions returns the places of v's digits in names and directives, in the
// order of the text.
func (f *File) Mentions(v cnf.Var) []Span {
	var spans []Span
	for _, name := range f.Names().all {
		if name.Var == v {
			spans = append(spans, name.Number)
		}
	}
	for d := range f.directivesFrom(int(v)) {
		for _, l := range d.Listed {
			if l.Lit.Var() == v {
				spans = append(spans, l.Digits)
			}
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return a.Start - b.Start })
	return spans
}

func isDirective(line string) bool {
	var r directiveReader
	return r.read(line, 0)
}

// commentOpening returns what turns a line of text into a comment that is no directive.
func commentOpening(text string) string {
	if isDirective("c " + text) {
		return "c c "
	}
	return "c "
}

// plainWords returns a line with single spaces and without look-alikes.
func plainWords(line string) string { return strings.Join(strings.Fields(plain(line)), " ") }
