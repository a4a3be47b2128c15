package query_test

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

func ExampleFindConflict() {
	p := query.Problem{Formula: car(), Assumptions: []cnf.Lit{radio, metalRoof, -sunroof, convertible}}
	c := must(query.FindConflict(context.Background(), p, solvers.Options{}))
	fmt.Println(c.Assumptions, c.Smallest)
	// Output: [2 3] true
}

func canHold(models []cnf.Model, lits []cnf.Lit) bool {
	return slices.ContainsFunc(models, func(m cnf.Model) bool {
		return !slices.ContainsFunc(lits, func(l cnf.Lit) bool { return !m.True(l) })
	})
}

// fewestConflicting tries every subset. It returns -1 if all of the literals can hold.
func fewestConflicting(models []cnf.Model, lits []cnf.Lit) int {
	fewest := -1
	for mask := range uint(1) << len(lits) {
		var subset []cnf.Lit
		for i, l := range lits {
			if mask>>i&1 == 1 {
				subset = append(subset, l)
			}
		}
		if n := bits.OnesCount(mask); (fewest < 0 || n < fewest) && !canHold(models, subset) {
			fewest = n
		}
	}
	return fewest
}

func TestAConflictIsTheSmallest(t *testing.T) {
	sizes := map[int]int{}
	for seed := range 1500 {
		r := cnftest.Rand(seed)
		f := cnftest.Seeded(seed, 8)
		assumed := []cnf.Lit(cnftest.RandomClause(r, f.NumVars, r.IntN(8)))
		if seed%2 == 0 { // Few clauses, and a value for each variable, make for conflicts of many sizes.
			f, assumed = cnftest.Formula(8), nil
			for range 12 {
				f.Add(cnftest.RandomClause(r, 8, 2+r.IntN(4))...)
			}
			for _, v := range r.Perm(8) {
				assumed = append(assumed, cnf.Var(v+1).Lit(r.IntN(2) == 0))
			}
		}
		models := cnftest.Models(f)
		want := fewestConflicting(models, assumed)
		sizes[want]++
		c, err := query.FindConflict(t.Context(), query.Problem{Formula: f, Assumptions: assumed}, solvers.Options{})
		if want < 0 {
			if !errors.Is(err, query.ErrSatisfiable) {
				t.Fatalf("seed %d: %v, %v for assumptions that can hold", seed, c, err)
			}
			continue
		}
		foreign := slices.ContainsFunc(c.Assumptions, func(l cnf.Lit) bool { return !slices.Contains(assumed, l) })
		if err != nil || !c.Minimal || !c.Smallest || len(c.Assumptions) != want || foreign || canHold(models, c.Assumptions) {
			t.Fatalf("seed %d: %+v, %v; want %d of %v", seed, c, err, want, assumed)
		}
	}
	for size := -1; size <= 4; size++ {
		if sizes[size] == 0 {
			t.Errorf("no case had a conflict of size %d", size)
		}
	}
}

// atMost lets no more than k of the variables 1 to n be true, by a sequential counter.
func atMost(k, n int) *cnf.Formula {
	f := &cnf.Formula{NumVars: n}
	reached := func(i, count int) cnf.Lit { return cnf.Lit(n + i*(k+1) + count) }
	for i := 1; i <= n; i++ {
		f.Add(cnf.Lit(-i), reached(i, 1))
		for count := 1; count <= k; count++ {
			f.Add(-reached(i-1, count), reached(i, count))
			f.Add(cnf.Lit(-i), -reached(i-1, count), reached(i, count+1))
		}
		f.Add(-reached(i, k+1))
	}
	return f
}

func TestACostlyConflictIsOnlyMinimal(t *testing.T) {
	p := query.Problem{Formula: atMost(15, 30)}
	for v := range cnf.Lit(30) {
		p.Assumptions = append(p.Assumptions, v+1)
	}
	c, err := query.FindConflict(t.Context(), p, solvers.Options{})
	if err != nil || len(c.Assumptions) != 16 || !c.Minimal || c.Smallest {
		t.Errorf("%+v, %v", c, err)
	}
	unfinished := 0
	for polls := range 12 {
		c, err := query.FindConflict(cnftest.EndAfter(t, polls), p, solvers.Options{})
		if err == nil && (len(c.Assumptions) < 16 || c.Smallest || c.Minimal && len(c.Assumptions) > 16) || errors.Is(err, query.ErrFault) {
			t.Errorf("after %d polls: %+v, %v", polls, c, err)
		}
		if err == nil && !c.Minimal {
			unfinished++
		}
	}
	if unfinished == 0 {
		t.Error("no interrupted search returned what it had")
	}
}
