package dimacs

import (
	"regexp"
	"strings"
)

var (
	// commaLine matches a line of literals that commas or semicolons may part, up to its comment.
	// Its only 0 is the last number: in "1,0 2,0 0" the commas are decimal points.
	commaLine = regexp.MustCompile(`^\x{feff}?[ \t]*((?:x[ \t]*)?(?:[-+]?[1-9]\d*(?:[ \t,;]+|$))*(?:0[ \t,;]*)?)(?:$|[ \t]c(?:[ \t]|$))`)
	thousands = regexp.MustCompile(`^[-+x]*\d{1,3}(,\d{3})+,?$`)
)

// commaList returns the literals around a bad token, if all that is wrong with
// them is that commas or semicolons part them.
func (f *File) commaList(token Span) (Span, bool) {
	if !strings.ContainsAny(f.Slice(token), ",;") {
		return Span{}, false
	}
	line := f.Line(f.LineOf(token.Start))
	text := f.Slice(line)
	match := commaLine.FindStringSubmatchIndex(text)
	if match == nil {
		return Span{}, false
	}
	list := text[match[2]:match[3]]
	for word := range strings.FieldsSeq(strings.ReplaceAll(list, ";", " ")) {
		// 1,234 may be one number, unless the header rules that out.
		if n, _, _ := integer(strings.ReplaceAll(strings.TrimPrefix(word, "x"), ",", "")); thousands.MatchString(word) &&
			(f.header == nil || f.header.Vars < 0 || n <= f.header.Vars) {
			return Span{}, false
		}
	}
	return Span{line.Start + match[2], line.Start + match[3]}, true
}

// commaFix returns the fix for a bad token in a list with commas, or nil. It mends every such line.
func (f *File) commaFix(token Span) *Fix {
	if _, ok := f.commaList(token); !ok {
		return nil
	}
	return &Fix{"Separate all literals with spaces", func() (edits []Edit) {
		for token := range f.marked(markBadToken) {
			if list, ok := f.commaList(token); ok {
				words := strings.FieldsFunc(f.Slice(list), func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
				edits = append(edits, Edit{list, strings.Join(words, " ")})
			}
		}
		return edits
	}}
}

// opensWithCommaClause reports whether the first bad token is in a whole clause with commas.
func (f *File) opensWithCommaClause() bool {
	token, _ := f.firstMarked(markBadToken)
	list, ok := f.commaList(token)
	numbers := strings.TrimRight(f.Slice(list), " \t,;")
	return ok && strings.HasSuffix(numbers, "0") && len(numbers) > 1 && !isDigit(numbers[len(numbers)-2])
}
