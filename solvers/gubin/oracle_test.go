package gubin

import (
	"slices"
	"testing"
)

// plain is the matrix as the paper has it, a bool for each cell.
type plain struct {
	first []int
	cells [][]bool
}

func newPlain(m *Matrix) *plain {
	p := &plain{first: m.first}
	for range m.size() {
		p.cells = append(p.cells, make([]bool, m.size()))
	}
	eachCell(m, func(i, a, j, b int) { p.cells[m.first[i]+a][m.first[j]+b] = m.Compatible(i, a, j, b) })
	return p
}

// deplete iterates formula 3.1, cell by cell.
func (p *plain) deplete() {
	for changed := true; changed; {
		changed = false
		next := make([][]bool, len(p.cells))
		for r, row := range p.cells {
			next[r] = slices.Clone(row)
			for s, cell := range row {
				if cell && !p.supported(r, s) {
					next[r][s], changed = false, true
				}
			}
		}
		p.cells = next
	}
}

func (p *plain) supported(r, s int) bool {
	for k := range len(p.first) - 1 {
		if !p.meet(r, s, k) {
			return false
		}
	}
	return true
}

// meet reports whether a row of clause k fits both r and s.
func (p *plain) meet(r, s, k int) bool {
	for via := p.first[k]; via < p.first[k+1]; via++ {
		if p.cells[r][via] && p.cells[s][via] {
			return true
		}
	}
	return false
}

func (p *plain) expect(t *testing.T, m *Matrix, diagonal bool) {
	t.Helper()
	eachCell(m, func(i, a, j, b int) {
		if want := p.cells[m.first[i]+a][m.first[j]+b]; (diagonal || i != j) && m.Survives(i, a, j, b) != want {
			t.Fatalf("cell (%d, %d, %d, %d) is %v, formula 3.1 gives %v", i, a, j, b, !want, want)
		}
	})
}

func eachCell(m *Matrix, visit func(i, a, j, b int)) {
	for r, i := range m.owner {
		for s, j := range m.owner {
			visit(i, r-m.first[i], j, s-m.first[j])
		}
	}
}
