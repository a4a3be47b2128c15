// Package ask lets the server and the command line reach what package analysis
// can do beyond its exported API. Whatever analysis exports has to last for
// good, and what is declared here can change.
package ask

import (
	"fmt"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// Questions is what a snapshot can be asked.
type Questions interface {
	WeightedQuestions
	WhatIfQuestions
	CompareQuestions
	TypingQuestions
	SolutionQuestions
	TraceQuestions
	MatrixQuestions
	StepQuestions
	// Literal reads a number or a name, which - or ! negates, as a literal of the file.
	Literal(text string) (cnf.Lit, error)
	// Assuming returns an *analysis.Snapshot of the same text that belongs to no
	// document, and answers as if the file had these unit clauses.
	Assuming(literals []cnf.Lit) any
	// Lenses returns the line above the header that opens with a verdict's title,
	// as far as it is known. Only a client that takes edits gets a lens that makes one.
	Lenses(verdict string, takesEdits bool) []Lens
	MenuQuestions
	WhyQuestions
}

// Of returns the questions of an *analysis.Snapshot. Package analysis sets it,
// since Go lets no package out here import the ones inside it.
var Of func(snapshot any) Questions

// FormatID is the ID of the action that repairs the file, but keeps its kind of line end.
const FormatID = "format"

// ImpliedID starts the ID of the action that removes the clauses that follow from the others. Its search can take long.
const ImpliedID = "implied"

// RenameID returns the ID of the action that gives a variable a number or a name.
// Its summary says what else follows, such as another count of solutions.
func RenameID(v cnf.Var, to string) string { return fmt.Sprintf("rename:%d:%s", v, to) }
