package dimacs

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// directiveReader reads one line after another, and reuses its memory.
type directiveReader struct {
	Directive
	line string
	base int     // the line's offset
	args []field // the words between the opening and a remark, without look-alikes
}

// opensComment tells by its first letter whether a word after a c may open a directive.
var opensComment = func() (letters [utf8.RuneSelf]bool) {
	for _, f := range forms {
		if rest, ok := strings.CutPrefix(f.opening, "c "); ok {
			letters[strings.ToLower(rest)[0]], letters[strings.ToUpper(rest)[0]] = true, true
		}
	}
	return letters
}()

// read reports whether a comment, or a line from its first word on, is a directive.
func (r *directiveReader) read(line string, base int) bool {
	// Most comments are ruled out by one byte.
	if len(line) > 2 && line[:2] == "c " && line[2] > ' ' && line[2] < utf8.RuneSelf && !opensComment[line[2]] {
		return false
	}
	for i := range forms {
		f := &forms[i]
		end, ok := f.opens(line)
		if !ok {
			continue
		}
		r.line, r.base = line, base
		r.Directive = Directive{Span: Span{base, base + len(line)}, Opening: f.opening, Meaning: f.meaning, Listed: r.Listed[:0], Values: r.Values[:0], form: i}
		r.split(end, f.shape == literalList || f.shape == closedList)
		if !f.isComment() && len(r.args) > 0 {
			r.Span.End = r.args[len(r.args)-1].span.End // A remark is a comment of its own.
		}
		return r.readArguments(f) && (r.flaw == "" || f.isComment())
	}
	return false
}

// opens returns where the form's opening ends in a line that starts with it.
func (f *form) opens(line string) (end int, ok bool) {
	anyCase := f.isComment() && !f.everyday
	for rest := f.opening; rest != ""; {
		var want string
		want, rest, _ = strings.Cut(rest, " ")
		start := wordStart(line, end)
		if start == len(line) {
			return 0, false
		}
		if c, _, _ := char(line[start:]); c|0x20 != want[0]|0x20 {
			return 0, false
		}
		end = wordEnd(line, start)
		got := plain(line[start:end])
		if rest == "" && anyCase {
			got = strings.TrimSuffix(got, ":")
		}
		if got != want && !((anyCase || want == "c") && strings.EqualFold(got, want)) {
			return 0, false
		}
	}
	return end, true
}

// split collects the words from an offset up to a remark behind another c.
func (r *directiveReader) split(i int, atCommas bool) {
	r.args = r.args[:0]
	for start := wordStart(r.line, i); start < len(r.line); start = wordStart(r.line, i) {
		i = wordEnd(r.line, start)
		if plain(r.line[start:i]) == "c" {
			return
		}
		for start < i {
			end := i
			if comma := strings.IndexByte(r.line[start:i], ','); atCommas && comma >= 0 {
				end = start + comma
			}
			if start < end {
				r.args = append(r.args, field{plain(r.line[start:end]), Span{r.base + start, r.base + end}})
			}
			start = end + 1
		}
	}
}

// readArguments is false for a line that only opens like a directive.
func (r *directiveReader) readArguments(f *form) bool {
	switch args := r.args; f.shape {
	case literalList, closedList:
		return r.readList(f)
	case literalWeight:
		if len(args) == 0 || !r.list(args[0]) {
			r.reject(0, "a literal")
		} else {
			r.readValue(f, 1, "a weight such as 0.25, 2.5e-1 or 1/4", isNumber)
		}
	case literalPairs:
		for i := 0; i < len(args); i += 2 {
			r.list(args[i])
		}
		return len(args) > 1 && allIntegers(args)
	case numberList:
		return r.readNumbers(f)
	case oneFactor:
		r.readValue(f, 0, "a factor such as 8 or 2**3", func(word string) bool {
			exponent, power := strings.CutPrefix(word, "2**")
			return power && isExponent(exponent) || isNumber(word)
		})
	case oneExponent:
		r.readValue(f, 0, "a whole number", isExponent)
	case countingType:
		if len(args) == 0 || !strings.Contains(args[0].text, "mc") {
			return false
		}
		r.Values = append(r.Values, args[0].text)
	}
	return true
}

// list adds a word to the listed literals, if it is one.
func (r *directiveReader) list(w field) bool {
	n, negative, ok := integer(w.text)
	if !ok || n == 0 || n > MaxVar {
		return false
	}
	digits := w.span
	if !isDigit(w.text[0]) {
		_, width, _ := char(r.line[w.span.Start-r.base:])
		digits.Start += width
	}
	r.Listed = append(r.Listed, Listed{cnf.Var(n).Lit(!negative), w.span, digits})
	return true
}

// reject records that argument i is missing or is not what it should be. The first flaw counts.
func (r *directiveReader) reject(i int, wanted string) {
	switch {
	case r.flaw != "":
	case i < len(r.args):
		r.flawAt = r.args[i].span
		r.flaw = quote(r.line[r.flawAt.Start-r.base:r.flawAt.End-r.base]) + " is not " + wanted
	default:
		r.flaw, r.flawAt = "it lacks "+wanted, r.Span
	}
}

func isZero(w field) bool { return w.text == "0" }

func (r *directiveReader) readList(f *form) bool {
	args, zero := r.args, slices.IndexFunc(r.args, isZero)
	// In a comment, a remark needs no c after the 0.
	if zero >= 0 && f.isComment() && !allIntegers(args[zero:]) {
		args = args[:zero+1]
	}
	if len(args) == 0 || !allIntegers(args[:1]) {
		r.reject(0, "a variable's number")
		return !f.everyday
	}
	for i, w := range args {
		switch {
		case isZero(w):
		case !r.list(w):
			r.reject(i, "a variable's number")
		case zero >= 0 && i > zero && r.pastZero == Span{}:
			r.pastZero = w.span
		}
	}
	if f.shape == closedList && zero != len(args)-1 {
		return false
	}
	return !f.everyday || r.flaw == "" && len(r.Listed) > 0
}

// readValue reads argument i, after which only a 0 and a remark may follow.
func (r *directiveReader) readValue(f *form, i int, wanted string, fits func(string) bool) {
	if i >= len(r.args) || !fits(r.args[i].text) {
		r.reject(i, wanted)
		return
	}
	r.Values = append(r.Values, r.args[i].text)
	rest := r.args[i+1:]
	if len(rest) > 0 && !isZero(rest[0]) {
		r.reject(i+1, "the 0 that ends it")
	} else if len(rest) > 1 && (!f.isComment() || isNumber(rest[1].text)) {
		r.reject(i+2, "a remark")
	}
}

func (r *directiveReader) readNumbers(f *form) bool {
	if f.everyday && !looksLikeWeights(r.args) {
		return false
	}
	if len(r.args) == 0 {
		r.reject(0, "a weight")
	}
	for i, w := range r.args {
		if r.Values = append(r.Values, w.text); !isNumber(w.text) {
			r.reject(i, "a weight")
		}
	}
	return true
}

// looksLikeWeights tells a list of weights, even with a slip in it, from a name
// such as "c weights 3" and from prose such as "c weights 1 to 5".
func looksLikeWeights(words []field) bool {
	isProse := func(w field) bool {
		return strings.Trim(w.text, "0123456789./eE+-,") != "" || !strings.ContainsAny(w.text, "0123456789")
	}
	switch {
	case len(words) == 0 || isProse(words[0]):
		return false
	case !allIntegers(words[:1]):
		return true
	}
	return len(words) > 1 && !slices.ContainsFunc(words, isProse)
}

// directive notes the comment or the line that starts here, if it is a directive.
func (l *lexer) directive(end int) bool {
	d := &l.directives
	if !d.read(l.text[l.pos:end], l.pos) {
		return false
	}
	ref := directiveRef{extent: extent{uint32(d.Span.Start), uint32(d.Span.End)}, form: uint8(d.form), flawed: d.flaw != ""}
	for _, listed := range d.Listed {
		ref.maxVar = max(ref.maxVar, listed.Lit.Var())
	}
	index := &l.cur.directives
	index.refs, index.largest = append(index.refs, ref), max(index.largest, ref.maxVar)
	if ref.flawed || d.pastZero != (Span{}) && forms[d.form].role == shows {
		l.mark(markOddDirective, d.Span.Start, d.Span.End)
	}
	if !ref.flawed {
		index.sound |= 1 << d.form
	}
	return true
}

// bareDirective reads a directive that is no comment, if the line that opens
// with first is one. With a flaw it is none, since it may be another dialect's constraint.
func (l *lexer) bareDirective(first string) bool {
	if l.open || !isBareOpening(first) || !l.directive(lineEnd(l.text, l.pos)) {
		return false
	}
	l.advance(l.directives.Span.End)
	return true
}

var bareOpenings = func() (openings []string) {
	for _, f := range forms {
		if !f.isComment() {
			openings = append(openings, f.opening)
		}
	}
	return openings
}()

func isBareOpening(word string) bool { return slices.Contains(bareOpenings, word) }
