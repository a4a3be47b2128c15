package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Rename gives a variable a new number, if to is one, and else a name.
func (s *Snapshot) Rename(v cnf.Var, to string) ([]dimacs.Edit, error) {
	change, err := s.Resolve(context.Background(), ask.RenameID(v, to))
	return change.Edits, err
}
