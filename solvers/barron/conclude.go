package barron

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// decided words a verdict. Unit propagation is not the paper's, so the note says if it helped.
func (b *boards) decided(verdict, how string) solvers.Note {
	if len(b.fixed) > 0 {
		how += " after unit propagation"
	}
	return solvers.Notef("%s, %s", verdict, how)
}

func (b *boards) found(model cnf.Model, how string) solvers.Result {
	return solvers.Result{Verdict: solvers.Sat, Model: model, Note: b.decided("satisfiable", how)}
}

func (b *boards) refuted(how string, cited ...board) solvers.Result {
	return solvers.Result{Verdict: solvers.Unsat, Note: b.decided("unsatisfiable", how), Clauses: b.cite(cited...)}
}

func (b *boards) compatible(model cnf.Model) solvers.Result {
	return b.found(model, "the boards are compatible")
}

// incompatible is the result of a join that emptied with some boards.
func (b *boards) incompatible(last ...board) solvers.Result {
	return b.refuted("the boards are incompatible", last...)
}

func (b *boards) exhausted() solvers.Result {
	return b.refuted(fmt.Sprintf("all 2^%d candidates failed", b.formula.NumVars))
}

// refutation is the result of a blocked board.
func (b *boards) refutation() solvers.Result {
	b.tellBlocked()
	r, vars := b.refuted("a board is blocked", b.blocked), b.inputVars(b.blocked)
	const room = 18 // for the list of variables, within a line of 80 characters
	switch {
	case len(vars) == 0 && len(b.fixed) > 0:
		r.Note = solvers.Notef("unsatisfiable, unit propagation empties %v", solvers.Clauses(r.Clauses))
	case len(vars) == 0:
		r.Note = solvers.Notef("unsatisfiable, the empty clause of %v is a blocked board", solvers.Clauses(r.Clauses))
	case len(b.fixed) > 0:
	case len(vars) == 1:
		r.Note = solvers.Notef("unsatisfiable, the board on variable %v is blocked", vars)
	case len(vars)*(len(strconv.Itoa(int(slices.Max(vars))))+2) <= room:
		r.Note = solvers.Notef("unsatisfiable, the board on variables %v is blocked", vars)
	default:
		r.Note = solvers.Notef("unsatisfiable, a board of %d variables is blocked", len(vars))
	}
	return r
}

// inputVars lists a board's variables, as the input numbers them.
func (b *boards) inputVars(of board) (vars solvers.Vars) {
	for _, l := range b.vars(of) {
		vars = append(vars, b.numbering.Original(l.Var()))
	}
	return vars
}

func stoppedJoin(end string, joined, boards int) solvers.Note {
	return solvers.Notef("the join %s after %v of %v boards", end, solvers.Number(joined), solvers.Number(boards))
}

// progress says how far an undecided race got.
func (t *team) progress() solvers.Note {
	switch {
	case t.tree != nil:
		return stoppedJoin("was stopped", t.tree.joined, len(t.list))
	case t.join.outgrown:
		return stoppedJoin("outgrew its memory", t.join.joined, len(t.list))
	}
	return stoppedJoin("was stopped", t.join.joined, len(t.list))
}
