package gubin

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

var forms = []Form{TruthTable, Lexicographic}

func depleted(tb testing.TB, f *cnf.Formula, form Form) *Matrix {
	tb.Helper()
	m := NewMatrix(f, form)
	if err := m.Deplete(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestRows(t *testing.T) {
	for _, c := range []struct {
		clause    cnf.Clause
		form      Form
		tabulated bool
		rows      [][]cnf.Lit
	}{
		{cnf.Clause{5, -2, 5}, TruthTable, true, [][]cnf.Lit{{-5, -2}, {5, -2}, {5, 2}}},
		{cnf.Clause{5, -2, 5}, Lexicographic, false, [][]cnf.Lit{{5}, {-2}}},
		{cnf.Clause{1, -1}, TruthTable, true, [][]cnf.Lit{{-1}, {1}}},
		{cnf.Clause{5, 4, -3, 2, 1}, TruthTable, false, [][]cnf.Lit{{5}, {4}, {-3}, {2}, {1}}},
		{slices.Repeat(cnf.Clause{-7}, 100), TruthTable, true, [][]cnf.Lit{{-7}}},
		{cnf.Clause{}, TruthTable, true, nil},
	} {
		// Any table by variable would take gigabytes.
		f := cnftest.Formula(math.MaxInt32, c.clause)
		m := NewMatrix(f, c.form)
		if diff := cmp.Diff(c.rows, m.Rows(0)); diff != "" || m.Tabulated(0) != c.tabulated || Size(f, c.form) != len(c.rows) {
			t.Errorf("%v: tabulated %v, size %d, rows %s", c.clause, m.Tabulated(0), Size(f, c.form), diff)
		}
	}
}

func TestCellCounts(t *testing.T) {
	worked := func(_ testing.TB, name string) string { return cnftest.WorkedPath(name) }
	for _, c := range []struct {
		path  func(testing.TB, string) string
		name  string
		cells [2][2]int // by form: before and after
	}{
		{worked, "gubin-omega3.cnf", [2][2]int{{34, 0}, {24, 0}}},
		{worked, "gubin-miss-parity.cnf", [2][2]int{{5104, 1792}, {2016, 2016}}},
		{worked, "gubin-miss-pigeons.cnf", [2][2]int{{5368, 3108}, {2172, 2136}}},
		{cnftest.CorpusPath, "satlib-uf/uf50-01.cnf", [2][2]int{{2114714, 76901}, {422226, 422226}}},
		{cnftest.CorpusPath, "satlib-uuf/uuf50-01.cnf", [2][2]int{{2117430, 0}, {422092, 422092}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := cnftest.Load(t, c.path(t, c.name))
			for _, form := range forms {
				if got := [2]int{NewMatrix(f, form).Cells(), depleted(t, f, form).Cells()}; got != c.cells[form] {
					t.Errorf("form %d: cells %v, want %v", form, got, c.cells[form])
				}
			}
		})
	}
}

// sample draws a small formula. Some have clauses whose rows span words, and
// enough short clauses for those rows to be depleted.
func sample(seed int) *cnf.Formula {
	r := cnftest.Rand(seed)
	if seed%10 != 0 {
		return cnftest.Random(r, 6)
	}
	f := &cnf.Formula{}
	size := []int{12, 40, 70}[seed%3]
	var long cnf.Clause
	for v := range cnf.Lit(size) {
		long = append(long, v+1)
		if r.IntN(size) > 1 {
			f.Add(-v-1, cnf.Lit(size+1+r.IntN(2)))
		}
	}
	f.Add(long...)
	f.Add(cnf.Lit(-size-1), cnf.Lit(size+3))
	f.Add(cnf.Lit(-size-2), cnf.Lit(size+3))
	f.Add(cnftest.RandomClause(r, size+3, 2)...)
	return f
}

func TestDepletionMatchesFormula31(t *testing.T) {
	for seed := range 60 {
		for _, form := range forms {
			t.Run(fmt.Sprint(seed, form), func(t *testing.T) {
				f := sample(seed)
				m := NewMatrix(f, form)
				if m.size() != Size(f, form) {
					t.Fatalf("%d rows, Size gives %d", m.size(), Size(f, form))
				}
				want := newPlain(m)
				want.expect(t, m, true)
				want.deplete()
				basic := depleted(t, f, form)
				want.expect(t, basic, true)
				if _, _, refuted := basic.Refuted(); refuted != (basic.Cells() == 0 && f.Len() > 0) {
					t.Errorf("refuted is %v with %d cells", refuted, basic.Cells())
				}
				if err := m.depleteTriangles(t.Context()); err != nil || m.refuted != basic.refuted {
					t.Fatalf("the triangular filter: refuted %v, error %v", m.refuted, err)
				}
				want.expect(t, m, false)
			})
		}
	}
}

func TestStoppedDepletionKeepsSolutionsAndResumes(t *testing.T) {
	stops := 0
	for seed := range 200 {
		f, form := cnftest.Random(cnftest.Rand(seed), 6), forms[seed%2]
		m := NewMatrix(f, form)
		if err := m.Deplete(cnftest.EndAfter(t, seed%17)); errors.Is(err, context.Canceled) {
			stops++
		}
		for _, model := range cnftest.Models(f) {
			holds := func(i, a int) bool {
				return !slices.ContainsFunc(m.Rows(i)[a], func(l cnf.Lit) bool { return !model.True(l) })
			}
			eachCell(m, func(i, a, j, b int) {
				if (i != j || a == b) && !m.Survives(i, a, j, b) && holds(i, a) && holds(j, b) {
					t.Fatalf("seed %d: cell (%d, %d, %d, %d) of solution %v is gone", seed, i, a, j, b, model)
				}
			})
		}
		if err := m.Deplete(t.Context()); err != nil || m.Cells() != depleted(t, f, form).Cells() {
			t.Fatalf("seed %d: resuming leaves %d cells, error %v", seed, m.Cells(), err)
		}
	}
	if stops < 50 {
		t.Errorf("only %d runs were stopped", stops)
	}
}
