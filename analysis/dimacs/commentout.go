package dimacs

import "strings"

// CommentOut returns the edits that turn clauses, given in ascending order,
// into comments, and correct the header. What follows such a clause on its line
// gets a line of its own: another clause, or a comment that may carry meaning.
func (f *File) CommentOut(clauses []int) []Edit {
	edits := f.recount(f.NumClauses() - len(clauses))
	var tokens []Span
	for _, i := range clauses {
		clause := f.Clause(i)
		zero, terminated := clause.Terminator()
		tokens = clause.Tokens(tokens[:0])
		for k, token := range tokens {
			line := f.LineOf(token.Start)
			if k == 0 || f.LineOf(tokens[k-1].Start) != line {
				opening := "c "
				if (!terminated || f.LineOf(zero.Start) != line) && (k == 0 && clause.XOR || k+1 < len(tokens) && f.LineOf(tokens[k+1].Start) == line) {
					// Without their 0, "c x 1" and "c 1 2" could read as names.
					opening = "c c "
				}
				edits = append(edits, insert(token.Start, opening))
			}
			if k+1 < len(tokens) && f.LineOf(tokens[k+1].Start) == line {
				continue
			}
			rest := Span{token.End, f.Line(line).End}
			if i+1 < f.NumClauses() && f.Clause(i+1).Span().Start < rest.End {
				edits = append(edits, Edit{Span{token.End, f.Clause(i + 1).Span().Start}, f.EOL()})
			} else if text := f.Slice(rest); wordStart(text, 0) < len(text) && (token != zero || !isRemark(text[wordStart(text, 0):])) {
				edits = append(edits, Edit{Span{token.End, token.End + wordStart(text, 0)}, f.EOL()})
			}
		}
	}
	return SortEdits(edits)
}

// isRemark reports whether a comment is sure to be neither a name nor a directive.
func isRemark(comment string) bool {
	return !isDirective(comment) && !strings.ContainsAny(comment, "0123456789")
}
