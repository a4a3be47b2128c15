package occur

import (
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func holders(f *cnf.Formula, l cnf.Lit) (clauses []int32) {
	for i := range f.Len() {
		for _, k := range f.Clause(i) {
			if k == l {
				clauses = append(clauses, int32(i))
			}
		}
	}
	return clauses
}

func TestBuildResumesAfterAStopAnywhere(t *testing.T) {
	for seed := range 400 {
		f := cnftest.Random(cnftest.Rand(seed), 6)
		var o List
		m := work.NewMeter(cnftest.EndAfter(t, seed%100))
		m.PollEvery(1, nil)
		if !o.Build(m, f) && !o.Build(work.NewMeter(t.Context()), f) {
			t.Fatalf("seed %d: the second call did not finish", seed)
		}
		for v := cnf.Var(1); int(v) <= f.NumVars; v++ {
			pos, neg := holders(f, v.Lit(true)), holders(f, v.Lit(false))
			if !slices.Equal(o.Of(v.Lit(true)), pos) || !slices.Equal(o.Of(v.Lit(false)), neg) || !slices.Equal(o.OfVar(v), slices.Concat(pos, neg)) {
				t.Fatalf("seed %d: variable %d is in %v, want %v and %v", seed, v, o.OfVar(v), pos, neg)
			}
		}
	}
}

func TestSkipXOR(t *testing.T) {
	f := &cnf.Formula{}
	f.AddXOR(1, 2)
	f.Add(1)
	for skip, want := range map[bool][]int32{false: {0, 1}, true: {1}} {
		o := List{SkipXOR: skip}
		if !o.Build(work.NewMeter(t.Context()), f) || !slices.Equal(o.Of(1), want) {
			t.Errorf("skip %v: literal 1 is in %v, want %v", skip, o.Of(1), want)
		}
	}
}
