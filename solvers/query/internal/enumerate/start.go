package enumerate

import (
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/eval"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"
)

// enoughIndependent variables give a million models without a search.
const enoughIndependent = 20

// prepare evaluates the first model and lays the path through it.
func (l *Listing) prepare() bool {
	if l.evaluator == nil {
		l.evaluator = eval.New(l.meter, l.f, l.model)
		l.model = l.evaluator.Model
	}
	if l.depth != nil {
		return l.meter.Spend(len(l.path) / 8)
	}
	if !l.evaluator.Read() {
		return false
	}
	if len(l.evaluator.Falsified) > 0 {
		l.meter.Stop(sat.FalseModel())
		return false
	}
	path, independent := l.order()
	if l.unlisted && independent < enoughIndependent {
		flipped := l.spread()
		if other, n := l.order(); n > independent {
			path, flipped = other, nil
		}
		l.evaluator.FlipAll(flipped)
	}
	if l.meter.Err() != nil {
		return false
	}
	l.path, l.depth = path, slices.Repeat([]int32{int32(len(path))}, l.f.NumVars+1)
	l.closedBy = slices.Repeat([]int32{open}, len(l.path))
	for at, lit := range l.path {
		l.depth[lit.Var()] = int32(at)
	}
	return true
}

// order returns a path through the current model. The easier a variable is to
// flip, the later it comes, where the walk changes most often: with a repair,
// then alone, and last the independent ones, which can flip in any combination.
func (l *Listing) order() (path []cnf.Lit, numIndependent int) {
	var bound, repairable, loose, independent []cnf.Lit
	isIndependent := make([]bool, l.f.NumVars+1)
	for _, v := range l.vars {
		switch lit := v.Lit(l.model[v]); {
		case !l.meter.Spend(1):
			return nil, 0
		case l.evaluator.Breaks(v, 1) > 0:
			if flipped := l.evaluator.FlipAndRepair(v, eval.MaxRepairs, nil); flipped != nil {
				l.evaluator.FlipAll(flipped)
				repairable = append(repairable, lit)
			} else {
				bound = append(bound, lit)
			}
		case l.holdsWithout(v, isIndependent):
			independent, isIndependent[v] = append(independent, lit), true
		default:
			loose = append(loose, lit)
		}
	}
	return slices.Concat(bound, repairable, loose, independent), len(independent)
}

// holdsWithout reports whether each clause that v makes true has another true
// literal, of none of the given variables. It may miss one in a long clause.
func (l *Listing) holdsWithout(v cnf.Var, others []bool) bool {
	const maxTried = 64
	for _, i := range l.evaluator.Occurs.Of(v.Lit(l.model[v])) {
		c := l.f.Clause(int(i))
		c = c[:min(len(c), maxTried)]
		l.meter.Charge(len(c))
		if !slices.ContainsFunc(c, func(lit cnf.Lit) bool { return l.model.True(lit) && lit.Var() != v && !others[lit.Var()] }) {
			return false
		}
	}
	return true
}

// spread moves to a model with more true variables, and returns those that it
// flipped. The solver prefers false, and in a feature model a feature that is
// off leaves no choice below it.
func (l *Listing) spread() (flipped []cnf.Var) {
	const maxSweeps = 8
	for sweep, before := 0, -1; sweep < maxSweeps && len(flipped) > before; sweep++ {
		before = len(flipped)
		for v := cnf.Var(1); int(v) <= l.f.NumVars && l.meter.Spend(1); v++ {
			if !l.model[v] && l.evaluator.FlipAndRepair(v, 0, nil) != nil {
				flipped = append(flipped, v)
			}
		}
	}
	return flipped
}
