package dimacs

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// Rejected yields, for each line that has one, the first word that is no
// literal. Unlike [File.Problems] it leaves none out.
func (f *File) Rejected() iter.Seq[Span] { return f.marked(markBadToken) }

// Wraps returns how often a clause has more literals on a later line. Each
// time, the line before may as well lack its 0.
func (f *File) Wraps() int { return f.marks[markWrap] }

// pIsAName tells a line such as "p -> q" or "p q 0" from a header of an unknown
// format. It takes the offset after the p.
func (l *lexer) pIsAName(after int) bool {
	second, span := l.nextWord(after)
	if second == "" {
		return false
	}
	if first, _ := utf8.DecodeRuneInString(l.text[span.Start:]); strings.ContainsRune(`-<=&|!~"¬∧∨→↔`, first) {
		return true
	}
	last := ""
	for word, span := l.nextWord(span.End); word != ""; word, span = l.nextWord(span.End) {
		if _, _, number := integer(word); number && word != "0" || last == "0" {
			return false
		}
		last = word
	}
	return last == "0"
}
