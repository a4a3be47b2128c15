package ask

import "context"

// WhatIfQuestions are about the literals that a user assumes.
type WhatIfQuestions interface {
	// WhatIf returns the *analysis.Snapshot that answers under the assumptions of
	// this one's document. Without any, or if the file itself has no solution, that is this one.
	WhatIf() any
	// Assume changes the assumptions of the snapshot's document, all or nothing.
	// Like an edit, it must not run beside another change of that document.
	Assume(AssumptionChange) error
	// Assumptions returns what is known of the document's, or nil if it has none. It does not wait.
	Assumptions() *Assumptions
	// AwaitAssumptions is Assumptions, once they are answered or a second has passed.
	AwaitAssumptions(ctx context.Context) *Assumptions
	// Variables lists them by what they do, with and without the document's assumptions.
	Variables(ctx context.Context, request VariablesRequest) (Variables, error)
	// VariablesText lays such a list out as plain text.
	VariablesText(Variables) string
	// Conflict words the fewest assumptions that leave a snapshot from
	// [Questions.Assuming] without a solution. It is empty if there are no assumptions.
	Conflict(ctx context.Context) (string, error)
}

// AssumptionChange is applied in the order of its fields. It names literals as [Questions.Literal] reads them.
type AssumptionChange struct {
	Clear bool
	// Drop ends the assumptions about these variables, whatever their sign.
	Drop []string
	// Add assumes these, each in place of its complement.
	Add []string
}

// Assumptions says what is assumed, and whether it can hold.
type Assumptions struct {
	// Literals is a short list, such as "sunroof and ¬radio".
	Literals string `json:"literals"`
	// State is satisfiable, unsatisfiable, undecided or solving.
	State string `json:"state"`
	// Text says all of it in a line.
	Text string `json:"text"`
	// Short has the number of the assumptions in place of their names.
	Short string `json:"-"`
}
