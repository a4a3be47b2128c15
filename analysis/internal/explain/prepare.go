package explain

import (
	"context"
	"slices"
	"time"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/ufuoma"
)

// prepared returns a part that has the same count as p and is easier to
// search. A model of p is one of the result too. Each step gets a share of the
// time, and is left out as far as that does not suffice.
func prepared(ctx context.Context, p part, model cnf.Model, seed uint64) part {
	p = withBackbone(ctx, p, model, seed)
	if p.hidesAny() {
		p = withDefinedShown(ctx, withHiddenEliminated(ctx, p), seed)
	}
	return p
}

// withBackbone adds the forced literals as units.
func withBackbone(ctx context.Context, p part, model cnf.Model, seed uint64) part {
	step, cancel := share(ctx, 4)
	defer cancel()
	b := NewBackbone(p.f, model, seed)
	_ = b.Compute(step) // What it has settled holds either way.
	f := newBuilder(p.f.NumVars, p.f.Len()+p.f.NumVars, p.f.NumLits()+p.f.NumVars)
	if !addAll(newPacer(ctx), f, p.f, nil) {
		return p
	}
	for _, v := range allVars(f.NumVars) {
		if status := b.Status(v); status == AlwaysTrue || status == AlwaysFalse {
			f.Add(v.Lit(status == AlwaysTrue))
		}
	}
	return part{f.Formula, p.shown}
}

// withHiddenEliminated takes out the hidden variables that resolution can take
// out cheaply.
func withHiddenEliminated(ctx context.Context, p part) part {
	step, cancel := share(ctx, 4)
	defer cancel()
	simple, err := ufuoma.Simplify(step, p.f, false, p.shown)
	if err != nil {
		return p
	}
	f := builder{simple.Formula}
	f.NumVars = p.f.NumVars
	if !addAll(newPacer(ctx), f, p.f, func(i int) bool { return !p.f.IsXOR(i) }) {
		return p
	}
	return part{f.Formula, p.shown}
}

// Bounds on the search for definitions, which may well be harder than the count.
const (
	definitionTime  = 50 * time.Millisecond
	definitionsTime = 10 * time.Second
)

// withDefinedShown shows each hidden variable that the shown ones determine,
// which changes no count. Often none stays hidden, and the constant term
// applies. By Padoa's theorem, a variable is determined if two copies of the
// formula that share the shown variables cannot differ on it.
func withDefinedShown(ctx context.Context, p part, seed uint64) part {
	ctx, cancel := share(ctx, 3)
	defer cancel()
	ctx, cancelBound := context.WithTimeout(ctx, definitionsTime)
	defer cancelBound()
	pace, twins := newPacer(ctx), newTwins(p, seed)
	addAll(pace, twins, p.f, nil)
	shown, differs := slices.Clone(p.shown), make([]bool, len(p.shown))
	for v := cnf.Var(1); int(v) <= p.f.NumVars && pace.spend(1); v++ {
		if shown[v] || differs[v] {
			continue
		}
		l := v.Lit(true)
		call, cancel := context.WithTimeout(ctx, definitionTime)
		verdict := twins.solver.Solve(call, l, twins.twin(-l))
		cancel()
		if pace.spend(workPerPoll); verdict == solvers.Unsat {
			shown[v] = true
			twins.AddClause(-l, twins.twin(l))
		} else if verdict == solvers.Sat {
			m := twins.solver.Model()
			for u := v; int(u) <= p.f.NumVars; u++ {
				differs[u] = differs[u] || m[u] != m.True(twins.twin(u.Lit(true)))
			}
		}
	}
	return part{p.f, shown}
}

// twins is a [sink] that adds each clause and its mirror image, in which the
// two copies of each hidden variable change places.
type twins struct {
	part
	solver *cdcl.Solver
}

func newTwins(p part, seed uint64) twins { return twins{p, cdcl.New(2*p.f.NumVars, seed)} }

func (t twins) twin(l cnf.Lit) cnf.Lit {
	switch v, n := l.Var(), cnf.Var(t.f.NumVars); {
	case v > n:
		return (v - n).Lit(l > 0)
	case t.shown[v]:
		return l
	default:
		return (v + n).Lit(l > 0)
	}
}

func (t twins) AddClause(lits ...cnf.Lit) { t.addBoth(lits, false) }
func (t twins) AddXOR(lits ...cnf.Lit)    { t.addBoth(lits, true) }

func (t twins) addBoth(c cnf.Clause, xor bool) {
	mirror := make(cnf.Clause, len(c))
	for k, l := range c {
		mirror[k] = t.twin(l)
	}
	if add(t.solver, c, xor); !slices.Equal(c, mirror) {
		add(t.solver, mirror, xor)
	}
}
