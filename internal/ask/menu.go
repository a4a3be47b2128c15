package ask

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
)

// MenuQuestions are those behind the menu of code actions.
type MenuQuestions interface {
	// Edits returns the []analysis.Action of Snapshot.Actions, and how many at its
	// start go before the offers. That is 0 if none is fit to be first in a menu.
	Edits(ctx context.Context, at dimacs.Span, only []string) (actions any, leading int, err error)
	// Offers returns the code actions at a span that run a command.
	Offers(at dimacs.Span) []Offer
}
