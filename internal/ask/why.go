package ask

import (
	"context"
	"errors"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// WhyQuestions ask for the reasons behind a verdict, a forced variable or a clause.
type WhyQuestions interface {
	// Why says why the file has no solution, or else why a variable is forced. With
	// 0 it asks only the first. It follows the assumptions, and the verdict's budget.
	Why(ctx context.Context, v cnf.Var, style Style) (string, error)
	// Needed says whether the clause at an offset follows from the file's others.
	Needed(ctx context.Context, offset int, style Style) (string, error)
	// VariableAt returns the variable of the literal or of the name comment at an offset, or 0.
	VariableAt(offset int) cnf.Var
}

// Style says how an answer is written. The zero value is plain text.
type Style struct {
	JSON, Markdown bool
	URI            string // of the document, for links to its lines
}

// ErrUndecided matches the error of a question that its budget did not suffice for.
var ErrUndecided = errors.New("undecided")

// WhyPointer starts the paragraph by which a hover points to Why. Up to its
// full stop, the rest is what a link to that command shows.
const WhyPointer = "The code action “Why” shows "
