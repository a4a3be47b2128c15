package analysis

import (
	"fmt"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

const whyTitle = "Why?"

func (s *Snapshot) whyLenses() []ask.Lens {
	if s.run.Findings().Verdict() != solvers.Unsat {
		return nil
	}
	return []ask.Lens{{Title: whyTitle, Command: commands.Why}}
}

// whyOffers has Why on what is to blame or is forced, and asks of any clause whether it is needed.
func (s *Snapshot) whyOffers(at dimacs.Span) (offers []ask.Offer) {
	if s.run.Findings().Verdict() == solvers.Unsat {
		// The fixes of a core clause say whether it is needed.
		if offers = s.refutationOffers(at); len(offers) > 0 && offers[0].Fixes != nil {
			return offers
		}
	} else if v, _, ok := navigate.VariableAt(s.File(), at.Start); ok {
		if status := s.variables(s.assumptions()).Status(v); status.Forced() {
			title := fmt.Sprintf("Why is %s %t?", phrase.Literal(s.File(), cnf.Lit(v)), status == query.AlwaysTrue)
			offers = append(offers, ask.Offer{Title: title, Command: commands.Why, Arguments: map[string]any{"variable": v}})
		}
	}
	if c, ok := navigate.ClauseAt(s.File(), at); ok {
		offers = append(offers, ask.Offer{Title: "Is this clause needed?", Command: commands.Why, Arguments: map[string]any{"needed": true}, At: new(c.Span().End - 1)})
	}
	return offers
}

// refutationOffers has Why as the first quick fix on a core clause, and after the
// header's fixes at the verdict. An empty clause is mostly a stray 0, whose own fix goes first.
func (s *Snapshot) refutationOffers(at dimacs.Span) []ask.Offer {
	offer, report := ask.Offer{Title: whyTitle, Command: commands.Why}, s.report()
	for c := range s.File().ClausesIn(at) {
		if mark, blamed := report.OfCoreClause(c); blamed {
			if len(c.Lits) > 0 {
				offer.Fixes = new(exportDiagnostic(mark))
			}
			return []ask.Offer{offer}
		}
	}
	if s.File().Anchor().Touches(at) {
		return []ask.Offer{offer}
	}
	return nil
}
