package gubin

import (
	"context"
	"errors"
	"math"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Engine depletes the matrix, then looks for a solution grid in what survives.
// The zero value is the basic algorithm on truth tables. It makes no random choice.
type Engine struct {
	Form Form
	// Triangular depletes by the filter at the end of section 4, not by formula 3.1.
	Triangular bool
}

// Solve implements [solvers.Engine]. Unsat comes from depletion alone: a search
// that finds no grid is not the paper's method, and gives Unknown.
func (e Engine) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	if f.HasXOR() {
		return solvers.SkipXOR()
	}
	limit := maxRows(opts.Memory)
	// A clause has a row or more for each distinct literal, so a huge formula is not even read.
	if max(f.NumLits(), f.Len()) > limit {
		return solvers.Skip("the matrix is over the limit of %v rows", solvers.Number(limit))
	}
	if size := Size(f, e.Form); size > limit {
		return solvers.Skip("%v rows are over the limit of %v", solvers.Number(size), solvers.Number(limit))
	}
	m, err := build(ctx, f, e.Form)
	if err != nil {
		return unknown("stopped while building the matrix")
	}
	r, ctx := newRecord(ctx, e, f, m)
	deplete := m.Deplete
	if e.Triangular {
		deplete = m.depleteTriangles
	}
	err = deplete(ctx)
	r.depleted(err)
	if err != nil {
		return unknown("stopped in pass %d of depleting %v rows", m.pass, solvers.Number(m.size()))
	}
	if m.refuted {
		return m.refutation(e == Engine{})
	}
	return m.search(ctx, f, maxDeadEnds, r)
}

// maxRows returns the most rows that fit in a third of the memory, at a bit a
// cell and rowBytes a row for the tables beside the cells.
func maxRows(memory int64) int {
	const rowBytes = 300
	return int(math.Sqrt(16*rowBytes*rowBytes+8*float64(memory)/3) - 4*rowBytes)
}

// refutation gives the pass only for the basic engine. The others' longer labels
// leave no room for it in a line of 80 characters.
func (m *Matrix) refutation(withPass bool) solvers.Result {
	i, j, _ := m.Refuted()
	if i == j {
		note := solvers.Notef("unsatisfiable, the empty clause of %v has no rows", solvers.Clauses{i})
		return solvers.Result{Verdict: solvers.Unsat, Note: note, Clauses: []int{i}}
	}
	note := solvers.Notef("unsatisfiable, the box of %v emptied", solvers.Clauses{i, j})
	if withPass {
		note = solvers.Notef("unsatisfiable, the box of %v emptied in pass %d", solvers.Clauses{i, j}, m.pass)
	}
	return solvers.Result{Verdict: solvers.Unsat, Note: note, Clauses: []int{i, j}}
}

// search says that it, and not depletion, found the grid: it would find one without depletion too.
func (m *Matrix) search(ctx context.Context, f *cnf.Formula, deadEnds int, r *record) solvers.Result {
	g := m.newGridSearch(f, deadEnds)
	model, err := g.find(ctx, f.NumVars)
	r.searched(g, model, err)
	switch {
	case model != nil:
		return solvers.Result{Verdict: solvers.Sat, Model: model, Note: solvers.Notef("satisfiable, a backtracking search found a solution grid")}
	case err == nil:
		return inconclusive("a full search no grid")
	case errors.Is(err, errDeadEnds):
		return inconclusive("the search gave up")
	}
	return inconclusive("the search was stopped")
}

func unknown(format string, args ...any) solvers.Result {
	return solvers.Result{Note: solvers.Notef(format, args...)}
}

func inconclusive(search string) solvers.Result {
	return solvers.Result{Note: solvers.Notef("depletion found no contradiction, %s", search), Inconclusive: true}
}
