package gubin

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/internal/contract"
)

// Matrix is a compatibility matrix. A cell is named by two clauses and a row of
// each. Only Deplete changes it.
type Matrix struct {
	first     []int       // clause i has the rows first[i] to first[i+1]
	tabulated []bool      // by clause
	owner     []int       // by row: its clause
	asserts   [][]cnf.Lit // by row

	// Cell (r, s) is true when cells[r] has s and both rows are live, so a row
	// and its column are cleared in one step.
	cells []bitset
	live  bitset

	pending []bool // by clause: its rows changed since it was last the pivot
	turn    int    // the next pivot; the cells are symmetric unless it is half applied
	pass    int
	refuted bool
	emptied [2]int
}

// NewMatrix builds the matrix of f, and panics if f has XOR clauses. Its cost
// follows [Size], whatever f.NumVars is.
func NewMatrix(f *cnf.Formula, form Form) *Matrix {
	if f.HasXOR() {
		panic("a compatibility matrix takes no XOR clauses")
	}
	m, _ := build(context.Background(), f, form) // only its context can fail it
	return m
}

func build(ctx context.Context, f *cnf.Formula, form Form) (*Matrix, error) {
	m := &Matrix{first: []int{0}, pending: slices.Repeat([]bool{true}, f.Len())}
	asserting := map[cnf.Lit][]int{}
	var s shape
	for i := range f.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.read(f.Clause(i), form)
		m.asserts = s.appendRows(m.asserts)
		m.tabulated = append(m.tabulated, s.tabulated)
		m.first = append(m.first, len(m.asserts))
		for r := m.first[i]; r < len(m.asserts); r++ {
			m.owner = append(m.owner, i)
			for _, l := range m.asserts[r] {
				asserting[l] = append(asserting[l], r)
			}
		}
	}
	return m, m.fill(ctx, asserting)
}

// fill sets the cells, given the rows that assert each literal.
func (m *Matrix) fill(ctx context.Context, asserting map[cnf.Lit][]int) error {
	m.live = newBitset(m.size())
	for r := range m.size() {
		m.live.add(r)
	}
	m.cells = make([]bitset, m.size())
	others := newBitset(m.size())
	for i := range m.clauses() {
		lo, hi := m.span(i)
		copy(others, m.live)
		for r := lo; r < hi; r++ {
			others.remove(r)
		}
		for r := lo; r < hi; r++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			row := slices.Clone(others)
			row.add(r)
			for _, l := range m.asserts[r] {
				for _, s := range asserting[-l] {
					row.remove(s)
				}
			}
			m.cells[r] = row
		}
	}
	return nil
}

func (m *Matrix) size() int                    { return len(m.asserts) }
func (m *Matrix) clauses() int                 { return len(m.tabulated) }
func (m *Matrix) span(clause int) (lo, hi int) { return m.first[clause], m.first[clause+1] }

// row returns the place in the matrix of row a of a clause, and panics if it has no such row.
func (m *Matrix) row(clause, a int) int {
	lo, hi := m.span(clause)
	contract.Range("a row index", a, 0, hi-lo-1)
	return lo + a
}

// Rows returns each row of a clause as the literals that it asserts: a
// satisfying assignment of the clause's distinct variables, in the order
// written, or one of its literals. The slices are read-only.
func (m *Matrix) Rows(clause int) [][]cnf.Lit {
	lo, hi := m.span(clause)
	return m.asserts[lo:hi:hi]
}

// Tabulated reports whether a clause's rows are truth-table rows, not literals.
func (m *Matrix) Tabulated(clause int) bool { return m.tabulated[clause] }

// Compatible returns the cell of row a of clause i and row b of clause j as it
// was before depletion. The box of a clause with itself is diagonal.
func (m *Matrix) Compatible(i, a, j, b int) bool {
	r, s := m.row(i, a), m.row(j, b)
	if i == j {
		return a == b
	}
	other := m.asserts[s]
	for _, l := range m.asserts[r] {
		if slices.Contains(other, -l) {
			return false
		}
	}
	return true
}

// Survives returns the cell of row a of clause i and row b of clause j as it is
// now. A row survives when its cell with itself does.
func (m *Matrix) Survives(i, a, j, b int) bool {
	r, s := m.row(i, a), m.row(j, b)
	return m.live.has(r) && m.live.has(s) && m.cells[r].has(s)
}

// Cells returns the number of true cells.
func (m *Matrix) Cells() int {
	n := 0
	for r := range m.live.within(0, m.size()) {
		for w, x := range m.cells[r] {
			n += bits.OnesCount64(x & m.live[w])
		}
	}
	return n
}

// Refuted returns the first box that depletion found empty, which proves the
// formula unsatisfiable. i is less than j, or both are an empty clause. No cell
// of a refuted matrix survives.
func (m *Matrix) Refuted() (i, j int, ok bool) { return m.emptied[0], m.emptied[1], m.refuted }

// refute goes straight to the fixed point: formula 3.1 spreads an empty box
// over the whole matrix.
func (m *Matrix) refute(i, j int) {
	m.refuted, m.emptied = true, [2]int{min(i, j), max(i, j)}
	clear(m.live)
}

// refuteEmptyClause refutes the matrix if a clause has no rows.
func (m *Matrix) refuteEmptyClause() {
	for i := 0; i < m.clauses() && !m.refuted; i++ {
		if lo, hi := m.span(i); lo == hi {
			m.refute(i, i)
		}
	}
}
