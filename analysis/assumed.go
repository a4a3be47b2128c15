package analysis

import (
	"context"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// describe words the assumptions, or returns nil if there are none.
func (s *Snapshot) describe(a assumptions) *ask.Assumptions {
	if len(a.All) == 0 {
		return nil
	}
	return new(s.variables(a).Assumptions(a.List))
}

func (q questions) Assumptions() *ask.Assumptions { return q.describe(q.assumptions()) }

func (q questions) AwaitAssumptions(ctx context.Context) *ask.Assumptions {
	a := q.assumptions()
	if a.snapshot != nil {
		q.awaitExplained(ctx, a)
	}
	return q.describe(a)
}

func (s *Snapshot) assumptionLenses() []ask.Lens {
	assumed := s.describe(s.assumptions())
	if assumed == nil {
		return nil
	}
	lenses := []ask.Lens{{Title: assumed.Text, Short: assumed.Short, Command: commands.ShowBackbone}}
	if under := s.whatIf(); under != s && len(s.whyLenses()) == 0 {
		lenses = append(lenses, under.whyLenses()...)
	}
	return append(lenses, ask.Lens{Title: "Clear assumptions", Command: commands.Assume, Arguments: map[string]any{"clear": true}})
}

// assumptionOffers are those on a literal or a name comment.
func (s *Snapshot) assumptionOffers(at dimacs.Span) (offers []ask.Offer) {
	v, _, ok := navigate.VariableAt(s.File(), at.Start)
	if !ok || s.document == nil || int(v) > s.file.NumVars() {
		return nil
	}
	assumed := s.assumptions().InForce()
	for _, l := range []cnf.Lit{v.Lit(true), v.Lit(false)} {
		title, key := "Assume ", "literals"
		if slices.Contains(assumed, l) {
			title, key = "Stop assuming ", "drop"
		} else if s.run.Findings().Verdict() == solvers.Unsat {
			continue // no assumption changes that
		}
		offers = append(offers, ask.Offer{
			Title: title + phrase.Literal(s.File(), l), Command: commands.Assume, Arguments: map[string]any{key: []cnf.Lit{l}}, At: &at.Start,
		})
	}
	return offers
}
