package count

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"
)

// gateFormula has equivalences and conjunctions, which preprocessing takes out,
// and clauses that follow from the others.
func gateFormula(r *rand.Rand) *cnf.Formula {
	f := cnftest.Random3SAT(r, 5, 3)
	for out := cnf.Lit(6); out <= 10; out++ {
		in := cnftest.RandomClause(r, int(out-1), 2)
		if r.IntN(3) == 0 {
			in[1] = in[0]
		}
		f.Add(-out, in[0])
		f.Add(-out, in[1])
		f.Add(out, -in[0], -in[1])
		f.Add(append(cnftest.RandomClause(r, int(out), 1), -out, in[0])...)
	}
	return f
}

// smallChange removes a clause, or adds one, at times with a new variable.
func smallChange(r *rand.Rand, f *cnf.Formula) *cnf.Formula {
	kind := r.IntN(12)
	if kind < 5 {
		return f.Subset(r.Perm(f.Len())[1:])
	}
	f = copyOf(f)
	if kind == 5 && f.NumVars < 12 {
		f.NumVars++
	}
	switch c := cnftest.RandomClause(r, f.NumVars, 2+r.IntN(3)); kind {
	case 6:
		f.AddXOR(c...)
	case 7: // nothing
	default:
		f.Add(c...)
	}
	return f
}

func TestEditsOfAPreprocessedFormula(t *testing.T) {
	var reused, restored, redundant int
	for seed := range 150 {
		r, cache := cnftest.Rand(seed), new(Cache)
		f := gateFormula(r)
		shown := cnftest.SomeVars(seed, f)
		for edit := range 10 {
			if edit == 7 {
				shown = cnftest.SomeVars(seed+1, f)
			}
			p := wholePart(f, shown, seed%2 == 1)
			want := bruteForce(p)
			if r.IntN(3) == 0 { // An interrupted count must leave nothing half done.
				c := newCounter(t.Context(), cdcl.Engine{}, solvers.Options{}, cache)
				c.StopAt(r.Int64N(2500), context.Canceled)
				if n, exact := c.recount(p); n.Cmp(want) > 0 || exact && n.Cmp(want) != 0 {
					t.Fatalf("seed %d, edit %d, interrupted: got %d, %t, want %d", seed, edit, n, exact, want)
				}
			}
			var b baseline
			if cache.baseline != nil {
				b = *cache.baseline
			}
			c := newCounter(t.Context(), cdcl.Engine{}, solvers.Options{}, cache)
			if n, exact := c.recount(p); c.fault != nil || !exact || n.Cmp(want) != 0 {
				t.Fatalf("seed %d, edit %d: got %d, %t, %v, want %d", seed, edit, n, exact, c.fault, want)
			}
			if c.reusing {
				change := smallEdit(c.Meter, b.original.f, f)
				reused, redundant = reused+1, redundant+min(change.Removed, 1)
				restored += min(b.with(p, change.Added).f.Len()-b.reduced.f.Len()-len(change.Added), 1)
			}
			f = smallChange(r, f)
		}
	}
	if min(reused, restored, redundant) < 50 {
		t.Errorf("only %d counts used a baseline, %d with variables brought back, and %d after a removal", reused, restored, redundant)
	}
}

func TestTheCallerMayChangeACountedFormula(t *testing.T) {
	f, cache := cnftest.Formula(3, cnf.Clause{1, 2}, cnf.Clause{1, 3}, cnf.Clause{2, 3}), new(Cache)
	lits, _, _ := f.Flat()
	for k := range lits {
		got, err := cache.Models(t.Context(), f, nil, false, solvers.Options{})
		if want := len(cnftest.Models(f)); err != nil || got.N.Int64() != int64(want) {
			t.Fatalf("%v: got %+v, %v, want %d", slices.Clone(lits), got, err, want)
		}
		got.N.SetInt64(-1)
		lits[k] *= cnf.Lit(1 - 2*(k%2))
	}
}

func TestRanksAreGivenUpWhenAddedClausesWidenThem(t *testing.T) {
	m, f := work.NewMeter(t.Context()), bandFormula(cnftest.Rand(1), 300, 6)
	var h hints
	h.follow(m, copyOf(f))
	h.order(m, wholePart(f, nil, false), allVars(f.NumVars))
	fits := func(f *cnf.Formula) bool {
		return h.earlierRanks(m, wholePart(f, nil, false), allVars(f.NumVars)) != nil
	}
	if !fits(f.Subset(cnftest.Without(sat.Indices(f.Len()), 100))) {
		t.Error("the ranks were given up after a deletion")
	}
	for k := range cnf.Lit(6) {
		f.Add(1+7*k, 300-7*k)
	}
	if fits(f) {
		t.Error("the ranks were kept with six links from end to end")
	}
}
