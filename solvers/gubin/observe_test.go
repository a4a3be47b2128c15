package gubin

import (
	"context"
	"testing"

	"github.com/cnfls/cnfls/internal/depletion"
)

// The reports are replayed on the paper's own matrix. Each must name a true cell
// and a third clause that clears it, and together they must give the fixed point.
func TestReportsReplay(t *testing.T) {
	cells := 0
	for seed := range 120 {
		e, f := engines[seed%len(engines)], sample(seed/len(engines))
		m := NewMatrix(f, e.Form)
		replay := newPlain(m)
		ctx := depletion.With(t.Context(), func(c depletion.Clearing) {
			r, count := m.row(c.Row.Clause, c.Row.Index), 0
			for other := range c.Others {
				s := m.row(other.Clause, other.Index)
				if !replay.cells[r][s] || replay.meet(r, s, c.Via) || c.Pass != m.pass {
					t.Fatalf("seed %d, %+v: %+v does not clear %v", seed, e, c, other)
				}
				replay.cells[r][s], replay.cells[s][r] = false, false
				count++
			}
			if cells += count; count != c.Count || c.Whole == replay.cells[r][r] {
				t.Fatalf("seed %d, %+v: %+v has %d cells", seed, e, c, count)
			}
		})
		if err := map[bool]func(context.Context) error{false: m.Deplete, true: m.depleteTriangles}[e.Triangular](ctx); err != nil {
			t.Fatal(err)
		}
		i, j, refuted := m.Refuted()
		if !refuted {
			replay.expect(t, m, true)
			continue
		}
		for a := range m.Rows(i) {
			for b := range m.Rows(j) {
				if replay.cells[m.row(i, a)][m.row(j, b)] {
					t.Fatalf("seed %d, %+v: the box of %d and %d is not empty", seed, e, i, j)
				}
			}
		}
	}
	if cells < 1000 {
		t.Errorf("only %d cells were cleared", cells)
	}
}
