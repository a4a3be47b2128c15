package analysis

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/guard"
	"github.com/cnfls/cnfls/analysis/internal/rename"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// RenameID returns the ID of the action that does what [Snapshot.Rename] does.
// Its summary says what else follows, such as another count of solutions.
func RenameID(v cnf.Var, to string) string { return fmt.Sprintf("%s:%d:%s", idRename, v, to) }

// Rename gives a variable a new number, if to is one, and else a name.
func (s *Snapshot) Rename(v cnf.Var, to string) ([]dimacs.Edit, error) {
	change, err := s.Resolve(context.Background(), RenameID(v, to))
	return change.Edits, err
}

// rename takes the part of a [RenameID] after its kind.
func (s *Snapshot) rename(ctx context.Context, arguments string) (guard.Change, error) {
	if err := s.requireReadable(); err != nil {
		return guard.Change{}, fmt.Errorf("mend the file first: %w", err)
	}
	number, to, _ := strings.Cut(arguments, ":")
	v, err := strconv.ParseInt(number, 10, 32)
	if err != nil {
		return guard.Change{}, errUnknownAction
	}
	return rename.Variable(ctx, s.file, cnf.Var(v), to)
}
