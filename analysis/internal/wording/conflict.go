package wording

import (
	"fmt"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

// literalList gives "a, ¬b and c", or of more than most literals "a, ¬b and 7 more".
func literalList(file *dimacs.File, lits []cnf.Lit, most int) string {
	var words []string
	for i, l := range lits {
		if i == most-1 && len(lits) > most {
			words = append(words, fmt.Sprintf("%v more", solvers.Number(len(lits)-i)))
			break
		}
		words = append(words, phrase.Literal(file, l))
	}
	return phrase.List(words)
}

// Conflict says which assumptions are to blame, and whether fewer could be. It names at most so many.
func Conflict(file *translate.File, c query.Conflict, most int) string {
	var lits []cnf.Lit
	for _, l := range c.Assumptions {
		lits = append(lits, file.Plain().FileLit(l))
	}
	names := literalList(file.File, lits, most)
	switch {
	case len(lits) == 0:
		return "the file has no solution even without assumptions"
	case len(lits) == 1:
		return "no solution has " + names
	case c.Smallest && len(lits) == len(file.Assumed):
		return names + " conflict, and no fewer of them do"
	case c.Smallest:
		return names + " conflict, and no fewer of the assumptions do"
	case c.Minimal:
		return names + " conflict; each is needed for that, but there may be a smaller conflict"
	}
	return names + " conflict; the budget ran out before it was proved that each is needed"
}
