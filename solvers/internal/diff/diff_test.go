package diff

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func key(f *cnf.Formula, i int) string {
	return fmt.Sprint(f.IsXOR(i), slices.Sorted(slices.Values(f.Clause(i))))
}

// check demands a matching of equal clauses, one to one, that cannot grow.
func check(t *testing.T, before, after *cnf.Formula) {
	t.Helper()
	e := Compare(before, after, func() bool { return false })
	taken, gone, removed := make([]bool, after.Len()), map[string]bool{}, 0
	for i := range before.Len() {
		switch to := e.Moved(i); {
		case to < 0:
			gone[key(before, i)] = true
			removed++
		case taken[to] || key(before, i) != key(after, to) || e.Identical() && to != i:
			t.Fatalf("clause %d moved to %d", i, to)
		default:
			taken[to] = true
		}
	}
	for _, i := range e.Added {
		if taken[i] || gone[key(after, i)] {
			t.Fatalf("clause %d is not new", i)
		}
		taken[i] = true
	}
	if removed != e.Removed || slices.Contains(taken, false) {
		t.Fatalf("%d removed, counted %d; added %v", removed, e.Removed, e.Added)
	}
}

func TestUnrelatedFormulas(t *testing.T) {
	for seed := range 2000 {
		r := cnftest.Rand(seed)
		check(t, cnftest.Random(r, 3), cnftest.Random(r, 3))
		check(t, cnftest.RandomXOR(r, 3), cnftest.RandomXOR(r, 3))
	}
}

func TestEditsInsideLongRuns(t *testing.T) {
	r := cnftest.Rand(0)
	f := cnftest.Random3SAT(r, 50, 2*pollEvery+100)
	lits, ends, _ := f.Flat()
	for _, i := range []int{0, pollEvery - 1, pollEvery, f.Len() - 2} {
		flipped, split := slices.Clone(lits), slices.Clone(ends)
		flipped[3*i] *= -1
		split[i]--
		check(t, f, cnf.FromFlat(50, flipped, ends, nil))
		check(t, f, cnf.FromFlat(50, lits, split, nil))
		check(t, f, cnf.FromFlat(50, lits, ends, []int{i}))
	}
	check(t, f, f.Subset(r.Perm(f.Len())[5:]))
	if Compare(f, f, func() bool { return true }) != nil {
		t.Error("not stopped")
	}
}
