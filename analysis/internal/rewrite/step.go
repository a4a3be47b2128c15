package rewrite

import (
	"context"
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

// smallFile is the number of literals up to which the whole-file actions are
// worked out in order to be listed.
const smallFile = 2_000

// foresight is what takes a pass over the whole file to know.
type foresight struct {
	simplifies bool    // keeping satisfiability changes something
	chosen     cnf.Var // the variable that the quick algorithm eliminates next
}

func (x *Index) foresee() foresight {
	// Neither fails unless its context ends.
	simplified, _ := ufuoma.Simplify(context.Background(), x.formula, false, x.protected)
	chosen, _ := ufuoma.Choose(context.Background(), x.formula, x.protected)
	return foresight{slices.Max(simplified.Fired[:]) > 0, chosen}
}

func (x *Index) isSmall() bool { return x.formula.NumLits() <= smallFile }

// fileActions offers the two ways to simplify the file, and the next step.
func (x *Index) fileActions() []Action {
	var actions []Action
	offer := func(k kind, useful bool) {
		if useful {
			actions = append(actions, task{kind: k}.action("Simplify file"))
		}
	}
	if x.hasEmpty {
		_, _, xors := x.formula.Flat()
		offer(simplifySat, x.formula.Len()-len(xors) > 1)
		return actions
	}
	keepsAll := x.crowded || x.hasQuickRule(AllSolutions)
	offer(simplifyAll, keepsAll)
	offer(simplifySat, keepsAll || x.hasQuickRule(Satisfiability) || x.eliminable && (!x.isSmall() || x.foresight().simplifies))
	if step, ok := x.nextStep(); ok {
		actions = append(actions, step)
	}
	return actions
}

// hasQuickRule reports whether a rule of step 1 applies that makes the given promise.
func (x *Index) hasQuickRule(keeps Keeps) bool {
	return slices.ContainsFunc(rules, func(r rule) bool { return r.quick && r.keeps == keeps && x.counts.with(r.trait) > 0 })
}

// nextStep offers one step of the quick algorithm: the first rule of step 1
// that applies, or else the next elimination. The algorithm is over at an
// empty clause, and when one of Rules 3 to 7 applies.
func (x *Index) nextStep() (Action, bool) {
	const title = "Next step of Ufuoma's quick algorithm"
	if x.recognized {
		return Action{}, false
	}
	step, ok := x.firstRule()
	switch {
	case ok:
	case !x.eliminable:
		return Action{}, false
	case x.isSmall():
		step, _ = x.eliminationAction(x.foresight().chosen)
	default:
		return task{kind: eliminateChosen}.action(title), true
	}
	return Action{ID: step.ID, Title: title + ": " + step.Title, Keeps: step.Keeps, Refused: step.Refused}, true
}

func (x *Index) firstRule() (Action, bool) {
	k := slices.IndexFunc(rules, func(r rule) bool { return r.quick && x.counts.with(r.trait) > 0 })
	if k < 0 {
		return Action{}, false
	}
	r := rules[k]
	if r.noun != "" {
		return x.rangeAction(r, 0, int32(x.formula.Len()), x.counts.with(r.trait), "file"), true
	}
	i := int32(slices.IndexFunc(x.traits, func(t traits) bool { return t&r.trait != 0 }))
	switch {
	case r.kind == mergePairs:
		return x.mergeAction(i, 0), true
	case r.kind == dropPures:
		_, l := x.literalAt(x.pures[0])
		return x.pureAction(x.numbering.FormulaLit(l)), true
	case x.traits[i]&isFreeUnit != 0:
		return x.unitAction(dropUnits, i), true
	}
	return x.unitAction(keepUnits, i), true
}
