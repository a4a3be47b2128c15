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
