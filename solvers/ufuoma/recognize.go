package ufuoma

import (
	"context"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Recognize reports whether one of Rules 3 to 7 applies to f as it stands.
// The note names the rule and its assignment. The rules say nothing about a
// formula with an empty clause or an XOR clause.
func Recognize(f *cnf.Formula) (solvers.Note, bool) {
	note, _, ok := recognize(context.Background(), f)
	return note, ok
}

// recognize also returns the value that satisfies f when every variable takes it.
func recognize(ctx context.Context, f *cnf.Formula) (note solvers.Note, value, ok bool) {
	if f.HasXOR() {
		return note, false, false
	}
	var positive, negative, mixed bool
	for i := range f.Len() {
		var hasPositive, hasNegative bool
		for _, l := range f.Clause(i) {
			hasPositive, hasNegative = hasPositive || l > 0, hasNegative || l < 0
		}
		positive, negative = positive || !hasNegative, negative || !hasPositive
		mixed = mixed || hasPositive && hasNegative
		if positive && negative || i%1024 == 0 && ctx.Err() != nil {
			return note, false, false
		}
	}
	switch {
	case positive && !mixed:
		note = solvers.Notef("satisfiable by Rule 3: only positive clauses, so all true is a solution")
	case negative && !mixed:
		note = solvers.Notef("satisfiable by Rule 4: only negative clauses, so all false is a solution")
	case mixed && !positive && !negative:
		note = solvers.Notef("satisfiable by Rule 5: only mixed clauses; all true or all false will do")
	case !negative:
		note = solvers.Notef("satisfiable by Rule 6: no negative clause, so all true is a solution")
	default:
		note = solvers.Notef("satisfiable by Rule 7: no positive clause, so all false is a solution")
	}
	return note, !negative, true
}
