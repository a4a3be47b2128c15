package cdcl

// Model repair by local search. A model that an edit has broken is most often
// mended by a few flips near the falsified clauses. Repair frees their
// variables, then the variables of the clauses that those could falsify, and so
// on, and searches that neighbourhood alone. Each widening is one pass over the
// formula, so a large formula needs no occurrence list.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/solvers/cdcl/internal/walk"
	"github.com/cnfls/cnfls/solvers/cnf"
)

const (
	maxWidenings      = 12
	wideningLiterals  = 2 << 20 // what the passes may read, beyond three of them
	neighbourhoodSize = 1 << 15 // in literals
	repairVisits      = 1 << 15 // of local search, after each widening
)

type neighbourhood struct {
	model cnf.Model
	local []cnf.Var // by variable: its number among the free ones, or 0
	free  []cnf.Var // by local number
}

// repaired returns a model of f near m, or nil. It widens no further once it has
// done about so much work, in ticks.
func repaired(ctx context.Context, m cnf.Model, f *cnf.Formula, seed uint64, effort int64) cnf.Model {
	stop := stopper(ctx)
	n := neighbourhood{cnf.NewModel(f.NumVars), make([]cnf.Var, f.NumVars+1), make([]cnf.Var, 1)}
	copy(n.model, m)
	r := rand.New(rand.NewPCG(seed, 0))
	for range min(3+wideningLiterals/(f.NumLits()+1), maxWidenings) {
		if effort < 0 {
			return nil
		}
		part := n.widen(f, stop)
		if part == nil {
			return nil
		}
		values := cnf.NewModel(part.NumVars)
		for local, v := range n.free[:len(values)] {
			values[local] = n.model[v]
		}
		visits := min(repairVisits, 20*int64(part.NumLits()))
		if !walk.Improve(ctx, part, values, r, visits) {
			effort -= visits + int64(f.Len()/2)
			continue
		}
		for local, value := range values {
			n.model[n.free[local]] = value
		}
		if f.HasXOR() && !satisfies(n.model, f, 0, stop) {
			return nil
		}
		return n.model
	}
	return nil
}

// widen returns what the variables that are not free leave of f, over the local
// numbers, and then frees the other variables of those clauses. It returns nil
// if that is too large or it is stopped.
func (n *neighbourhood) widen(f *cnf.Formula, stop func() bool) *cnf.Formula {
	part := &cnf.Formula{NumVars: len(n.free) - 1}
	var inside, outside cnf.Clause
	for i := range f.Len() {
		if i%pollClauses == 0 && stop() {
			return nil
		}
		clause := f.Clause(i)
		if slices.ContainsFunc(clause, func(l cnf.Lit) bool { return n.model.True(l) && n.local[l.Var()] == 0 }) || f.IsXOR(i) {
			continue
		}
		if part.Len()+part.NumLits()+len(outside)+len(clause) > neighbourhoodSize {
			return nil
		}
		inside = inside[:0]
		for _, l := range clause {
			if local := n.local[l.Var()]; local != 0 {
				inside = append(inside, local.Lit(l > 0))
			} else {
				outside = append(outside, l)
			}
		}
		part.Add(inside...)
	}
	for _, l := range outside {
		if n.local[l.Var()] == 0 {
			n.local[l.Var()], n.free = cnf.Var(len(n.free)), append(n.free, l.Var())
		}
	}
	return part
}
