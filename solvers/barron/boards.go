package barron

import (
	"slices"

	"github.com/cnfls/cnfls/internal/dense"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// maxShared is the most variables of a board that clauses share. A longer
// clause gets a board to itself: no formula has the clauses to block one.
const maxShared = 31

// board is the paper's SSAT: distinct clauses over the same variables. Each
// rules out one assignment, and the board's solutions are all the others.
type board []int32

// boards is a formula sorted into boards.
type boards struct {
	// formula numbers the variables in use 1 to n, and has no tautology and no
	// repeated literal.
	formula   *cnf.Formula
	source    []int           // by clause: its index in the input
	numbering dense.Numbering // of the input's variables
	numVars   int             // of the input
	fixed     []cnf.Lit       // of the input: what unit propagation has made true
	list      []board
	blocked   board            // nil unless reading ended at a blocked board
	sheet     *worksheet.Sheet // nil unless the run is traced
}

// boardBytes estimates the memory of f's boards, of their order in the join,
// and of each goroutine's candidates.
func boardBytes(f *cnf.Formula, goroutines int) int64 {
	return 160*int64(f.Len()) + 16*int64(f.NumLits()) + int64(112+8*goroutines)*int64(f.NumVars)
}

// readBoards is the clause loop of algorithm 5, with algorithm 4's update of
// the boards. It returns nil if it is stopped.
func readBoards(m *work.Meter, f *cnf.Formula) *boards {
	// An unused variable would double the candidates.
	b := &boards{numVars: f.NumVars, numbering: dense.Used(m, f), sheet: worksheet.From(m.Context())}
	b.formula = &cnf.Formula{NumVars: b.numbering.Len()}
	r := reader{
		boards: b, identifier: newIdentifier(b.formula.NumVars),
		index: map[boardID]int32{}, seen: map[[2]uint32]bool{}, inClause: make([]cnf.Lit, b.formula.NumVars+1),
	}
	const lookupWork = 32
	for i := 0; i < f.Len() && b.blocked == nil && m.Spend(lookupWork+len(f.Clause(i))); i++ {
		if c, tautology := r.distinct(f.Clause(i)); !tautology {
			r.add(c, i)
		}
	}
	if m.Err() != nil {
		return nil
	}
	return b
}

// reader holds what only the reading needs.
type reader struct {
	*boards
	identifier
	index    map[boardID]int32
	seen     map[[2]uint32]bool // a board, and a clause of it as a binary number
	inClause []cnf.Lit          // by variable; all zero between clauses
	clause   cnf.Clause
}

// distinct renumbers a clause and drops its repeats. Unlike a sort, it is
// linear, so a giant clause does not hold up a cancellation.
func (r *reader) distinct(c cnf.Clause) (_ cnf.Clause, tautology bool) {
	r.clause = r.clause[:0]
	for _, l := range c {
		l = r.numbering.Lit(l)
		v := l.Var()
		if r.inClause[v] == 0 {
			r.inClause[v] = l
			r.clause = append(r.clause, l)
		}
		tautology = tautology || r.inClause[v] != l
	}
	for _, l := range r.clause {
		r.inClause[l.Var()] = 0
	}
	return r.clause, tautology
}

func (r *reader) add(c cnf.Clause, source int) {
	at := int32(len(r.list))
	if len(c) <= maxShared {
		slices.SortFunc(c, func(a, b cnf.Lit) int { return int(a.Var() - b.Var()) })
		id := r.identify(c)
		if known, ok := r.index[id]; ok {
			at = known
		}
		row := [2]uint32{uint32(at), binaryNumber(c)}
		if r.seen[row] {
			return
		}
		r.index[id], r.seen[row] = at, true
	}
	if int(at) == len(r.list) {
		r.list = append(r.list, nil)
	}
	r.list[at] = append(r.list[at], int32(r.formula.Len()))
	r.formula.Add(c...)
	r.source = append(r.source, source)
	if len(c) <= maxShared && int64(len(r.list[at])) == 1<<len(c) {
		r.blocked = r.list[at]
	}
}

// binaryNumber is the translation of proposition 1: a digit for each literal, 1
// if it is positive.
func binaryNumber(c cnf.Clause) uint32 {
	var number uint32
	for i, l := range c {
		if l > 0 {
			number |= 1 << i
		}
	}
	return number
}

// vars returns a clause of the board, which has each of its variables once.
func (b *boards) vars(of board) cnf.Clause { return b.formula.Clause(int(of[0])) }

// model carries an assignment back to the variables of the input.
func (b *boards) model(value func(cnf.Var) bool) cnf.Model {
	model := cnf.NewModel(b.numVars)
	for v := cnf.Var(1); int(v) <= b.numbering.Len(); v++ {
		model[b.numbering.Original(v)] = value(v)
	}
	for _, l := range b.fixed {
		model.Set(l)
	}
	return model
}

// cite returns the first few clauses of some boards, as the input numbers them.
func (b *boards) cite(list ...board) []int {
	const few = 8
	var clauses []int
	for _, c := range slices.Concat(list...) {
		clauses = append(clauses, b.source[c])
	}
	slices.Sort(clauses)
	return clauses[:min(few, len(clauses))]
}
