package mus

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/internal/dense"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/query/internal/eval"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// role is what is known of a clause of the core.
type role uint8

const (
	untested  role = iota
	necessary      // an evaluated assignment satisfies all other clauses of the core
	deleted
)

// deletion makes a core minimal by trying it without one clause after another.
// A refutation deletes every clause that it did not use (clause-set
// refinement), and a model leads on to more necessary clauses (rotate.go).
type deletion struct {
	*eval.Evaluator       // over the core's own formula, without the deleted clauses
	origins         []int // by clause: its index in the whole formula
	roles           []role
	rand            *rand.Rand
	stride          int64 // of the next walk

	solver *cdcl.Solver
	// pending holds every untested clause. The last goes first, which lets the
	// solver keep the assumptions of the others in place.
	pending     []int
	assumptions []cnf.Lit
	// negate says whether a test assumes that its clause is false. That speeds
	// the test up but can spoil the refinement, so it is off while there is
	// much to delete.
	negate bool
}

func newDeletion(ctx context.Context, whole *cnf.Formula, core []int, opts solvers.Options) (*deletion, error) {
	m := work.NewMeter(ctx)
	f, err := dense.Subset(m, whole, core)
	if err != nil {
		return nil, err
	}
	d := &deletion{
		Evaluator: eval.New(m, f, cnf.NewModel(f.NumVars)), origins: core, roles: make([]role, f.Len()),
		rand: rand.New(rand.NewPCG(opts.Seed, 0xc07e)), stride: 20 * int64(f.NumLits()),
		solver: sat.New(f.NumVars+f.Len(), opts), pending: sat.Indices(f.Len()), negate: true,
	}
	d.Read()
	for i := 0; i < f.Len() && m.Spend(16+len(f.Clause(i))); i++ {
		sat.AddRelaxed(d.solver, f, i, d.selector(i))
	}
	return d, m.Err()
}

func (d *deletion) selector(i int) cnf.Lit { return cnf.Lit(d.Formula.NumVars + 1 + i) }

// core returns the clauses that are left, as indices into the whole formula.
func (d *deletion) core() []int {
	var core []int
	for i, role := range d.roles {
		if role != deleted {
			core = append(core, d.origins[i])
		}
	}
	return core
}

// keepOnly narrows the core to a part of it that is unsatisfiable.
func (d *deletion) keepOnly(core []int) {
	for _, i := range d.pending {
		if _, kept := slices.BinarySearch(core, d.origins[i]); !kept && d.roles[i] == untested {
			d.delete(i)
		}
	}
}

func (d *deletion) delete(i int) {
	d.roles[i] = deleted
	d.Drop(i)
	if !d.Formula.IsXOR(i) { // An XOR clause is off as long as its selector is free.
		d.solver.AddClause(-d.selector(i))
	}
}

func (d *deletion) keep(i int) {
	d.roles[i] = necessary
	d.solver.AddClause(d.selector(i))
}

// run tests clauses until the core is minimal or ctx ends. It can be run again.
func (d *deletion) run(ctx context.Context) (minimal bool, err error) {
	for d.Resume(ctx); ; {
		d.wander()
		d.pending = slices.DeleteFunc(d.pending, func(i int) bool { return d.roles[i] != untested })
		last := len(d.pending) - 1
		switch {
		case d.Err() != nil && !work.Interrupted(d.Err()):
			return false, d.Err()
		case last < 0 || !d.Spend(last):
			return last < 0, nil
		}
		d.test(d.pending[last], d.pending[:last])
	}
}

// test solves the core without clause i.
func (d *deletion) test(i int, others []int) {
	d.assumptions = d.assumptions[:0]
	for _, k := range others {
		d.assumptions = append(d.assumptions, d.selector(k))
	}
	// Any model of the rest falsifies the clause, so saying so only saves search.
	if d.negate && !d.Formula.IsXOR(i) {
		for _, l := range d.Formula.Clause(i) {
			d.assumptions = append(d.assumptions, -l)
		}
	}
	switch d.solver.Solve(d.Context(), d.assumptions...) {
	case solvers.Unknown:
		d.Stop(sat.Stopped(d.Context()))
	case solvers.Unsat:
		d.delete(i)
		d.negate = false
		d.refine(others)
	case solvers.Sat:
		if !d.MoveTo(d.solver.Model()) {
			return
		}
		if d.Holds(i) || !d.witness() {
			d.Stop(sat.FalseModel())
			return
		}
		d.negate = true
		d.rotate()
	}
}

// refine deletes the clauses that the last refutation did not use. If it used
// the negated clause, it shows only that the others imply that clause.
func (d *deletion) refine(others []int) {
	used := make([]bool, len(d.roles))
	for _, l := range d.solver.Failed() {
		if int(l.Var()) <= d.Formula.NumVars {
			return
		}
		used[l-d.selector(0)] = true
	}
	unused := slices.DeleteFunc(slices.Clone(others), func(i int) bool { return used[i] })
	for k := 0; k < len(unused) && d.Spend(16); k++ {
		d.delete(unused[k])
	}
	d.negate = len(unused) == 0
}
