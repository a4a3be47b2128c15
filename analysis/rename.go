package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/actions"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// RenameID returns the ID of the action that does what [Snapshot.Rename] does.
// Its summary says what else follows, such as another count of solutions.
func RenameID(v cnf.Var, to string) string { return actions.RenameID(v, to) }

// Rename gives a variable a new number, if to is one, and else a name.
func (s *Snapshot) Rename(v cnf.Var, to string) ([]dimacs.Edit, error) {
	change, err := s.Resolve(context.Background(), RenameID(v, to))
	return change.Edits, err
}
