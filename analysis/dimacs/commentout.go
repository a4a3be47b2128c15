package dimacs

// CommentOut returns the edits that turn clauses, given in ascending order,
// into comments, and correct the header. A clause that shares a line with
// another gets a line of its own.
func (f *File) CommentOut(clauses []int) []Edit {
	var edits []Edit
	if count, ok := f.CountEdit(f.NumClauses() - len(clauses)); ok {
		edits = append(edits, count)
	}
	var tokens []Span
	for _, i := range clauses {
		tokens = f.Clause(i).Tokens(tokens[:0])
		line := -1
		for _, token := range tokens {
			if at := f.LineOf(token.Start); at != line {
				edits, line = append(edits, insert(token.Start, "c ")), at
			}
		}
		if i+1 == f.NumClauses() {
			continue
		}
		if next := f.Clause(i + 1).Span().Start; f.LineOf(next) == line {
			edits = append(edits, Edit{Span{tokens[len(tokens)-1].End, next}, f.EOL()})
		}
	}
	return SortEdits(edits)
}
