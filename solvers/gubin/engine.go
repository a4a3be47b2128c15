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
		return solvers.Skip("the formula is too large for a matrix of at most %v rows", solvers.Number(limit))
	}
	if size := Size(f, e.Form); size > limit {
		return solvers.Skip("the matrix has %v rows, over the limit of %v", solvers.Number(size), solvers.Number(limit))
	}
	m, err := build(ctx, f, e.Form)
	if err != nil {
		return unknown("stopped while building the matrix")
	}
	deplete := m.Deplete
	if e.Triangular {
		deplete = m.depleteTriangles
	}
	if deplete(ctx) != nil {
		return unknown("stopped in pass %d of depleting %v rows, with no contradiction so far", m.pass, solvers.Number(m.size()))
	}
	if m.refuted {
		return m.refutation()
	}
	return m.search(ctx, f, maxDeadEnds)
}

// maxRows returns the most rows that fit in a third of the memory, at a bit a
// cell and rowBytes a row for the tables beside the cells.
func maxRows(memory int64) int {
	const rowBytes = 300
	return int(math.Sqrt(16*rowBytes*rowBytes+8*float64(memory)/3) - 4*rowBytes)
}

func (m *Matrix) refutation() solvers.Result {
	i, j, _ := m.Refuted()
	if i == j {
		note := solvers.Notef("unsatisfiable, the empty clause of %v has no rows", solvers.Clauses{i})
		return solvers.Result{Verdict: solvers.Unsat, Note: note, Clauses: []int{i}}
	}
	note := solvers.Notef("unsatisfiable, the box of %v emptied in pass %d", solvers.Clauses{i, j}, m.pass)
	return solvers.Result{Verdict: solvers.Unsat, Note: note, Clauses: []int{i, j}}
}

func (m *Matrix) search(ctx context.Context, f *cnf.Formula, deadEnds int) solvers.Result {
	model, err := m.findGrid(ctx, f, deadEnds)
	switch {
	case model != nil:
		return solvers.Result{Verdict: solvers.Sat, Model: model, Note: solvers.Notef("satisfiable, a solution grid survives depletion")}
	case err == nil:
		return inconclusive("depletion found no contradiction, yet a full search found no solution grid")
	case errors.Is(err, errDeadEnds):
		return inconclusive("depletion found no contradiction, and the search for a grid gave up after %v dead ends", solvers.Number(deadEnds))
	}
	return inconclusive("depletion found no contradiction, and the search for a grid was stopped")
}

func unknown(format string, args ...any) solvers.Result {
	return solvers.Result{Note: solvers.Notef(format, args...)}
}

func inconclusive(format string, args ...any) solvers.Result {
	return solvers.Result{Note: solvers.Notef(format, args...), Inconclusive: true}
}
