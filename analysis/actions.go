package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/actions"
)

// The kinds of actions, as the protocol names them.
const (
	QuickFix = actions.QuickFix
	Rewrite  = actions.Rewrite
	FixAll   = actions.FixAll
)

// Action is a change that the user can choose.
type Action struct {
	// ID names the action to [Snapshot.Resolve], on the same snapshot.
	ID          string
	Title, Kind string
	Preferred   bool
	// Refused says why the action cannot be carried out, if it cannot.
	Refused string
	// Fixes is the diagnostic that a quick fix answers, if it answers one.
	Fixes *Diagnostic
}

// Change is what an action does.
type Change struct {
	Edits []dimacs.Edit // sorted and disjoint
	// Summary tells the user what happened, where the edit does not show it.
	Summary string
}

// RepairID is the ID of the action that gives the file the strictest form.
const RepairID = actions.RepairID

// SimplifyID returns the ID of the action that simplifies the whole file.
func SimplifyID(keepAllSolutions bool) string {
	return actions.SimplifyID(keepAllSolutions)
}

// Actions lists what can be done at a span, most specific first. With only,
// it lists the kinds under those alone. The action of kind [FixAll] is listed
// only when only names that very kind: many users ask for source.fixAll on save
// in every language, and do not expect it to change clauses.
func (s *Snapshot) Actions(ctx context.Context, at dimacs.Span, only []string) ([]Action, error) {
	found, err := s.actions().At(ctx, at, only)
	return convert(found, exportAction), err
}

// Resolve computes an action's change. It checks that the edits do what the
// action's title says, and fails if they do not.
func (s *Snapshot) Resolve(ctx context.Context, id string) (Change, error) {
	change, err := s.actions().Resolve(ctx, id)
	return Change{change.Edits, change.Summary}, err
}

func (s *Snapshot) actions() actions.Source {
	return actions.Source{File: s.file, Run: s.run, Linter: s.linter, Report: s.report, Log: s.workspace.log}
}

func exportAction(a actions.Action) Action {
	exported := Action{ID: a.ID, Title: a.Title, Kind: a.Kind, Preferred: a.Preferred, Refused: a.Refused}
	if a.Fixes != nil {
		exported.Fixes = new(exportDiagnostic(*a.Fixes))
	}
	return exported
}
