package query_test

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
	"github.com/cnfls/cnfls/solvers/query/internal/replay"
	"github.com/cnfls/cnfls/solvers/query/internal/sat"
)

func ExampleWhy() {
	p := query.Problem{Formula: car(), Origins: []int{10, 20, 30, 40}}
	e := must(query.Why(context.Background(), p, sunroof.Var(), solvers.Options{}))
	for _, step := range e.Steps {
		fmt.Println(step.Kind, step.Literal, step.Clauses)
	}
	fmt.Println("so", e.Forced)
	// Output:
	// suppose 1 []
	// follows 2 [10]
	// follows 3 [40]
	// conflict 0 [30]
	// so -1
}

func ExampleWhyNeeded() {
	e := must(query.WhyNeeded(context.Background(), query.Problem{Formula: car()}, 1, solvers.Options{}))
	only := e.Solutions[0]
	fmt.Println("it alone forbids radio", only.True(radio), "with convertible", only.True(convertible))
	// Output: it alone forbids radio false with convertible false
}

func ExampleFindRedundant() {
	f := car()
	f.Add(-sunroof, radio)
	found := must(query.FindRedundant(context.Background(), query.Problem{Formula: f}, []int{0, 1, 2, 3, 4}, solvers.Options{}))
	fmt.Println(found.Clauses, found.Complete)
	// Output: [4] true
}

func modelsUnder(f *cnf.Formula, assumed []cnf.Lit) []cnf.Model {
	return slices.DeleteFunc(cnftest.Models(f), func(m cnf.Model) bool { return !meets(m, assumed) })
}

func meets(m cnf.Model, lits []cnf.Lit) bool {
	return !slices.ContainsFunc(lits, func(l cnf.Lit) bool { return !m.True(l) })
}

func literalsOf(e query.Explanation, kind query.StepKind) (lits []cnf.Lit) {
	for _, s := range e.Steps {
		if s.Kind == kind {
			lits = append(lits, s.Literal)
		}
	}
	return lits
}

func TestWhyAgreesWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range 1500 {
		f, r := cnftest.Seeded(seed, 8), cnftest.Rand(-seed)
		if seed%5 == 1 {
			f = cnftest.Random3SAT(r, 8, 30+r.IntN(15))
		}
		p := query.Problem{Formula: f, Assumptions: cnftest.RandomClause(r, f.NumVars, max(0, r.IntN(9)-4))}
		v := cnf.Var(r.IntN(f.NumVars + 1))
		e, err := query.Why(t.Context(), p, v, solvers.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		models, forced := modelsUnder(f, p.Assumptions), cnf.Lit(0)
		if len(models) > 0 && v != 0 && cnftest.Projections(models, []cnf.Var{v}) == 1 {
			forced = v.Lit(models[0][v])
		}
		if e.Forced != forced || (e.Steps != nil) != (len(models) == 0 || forced != 0) {
			t.Fatalf("seed %d: %d solutions force %d, but got %+v", seed, len(models), forced, e)
		}
		if e.Steps != nil {
			checkArgument(t, seed, p, e)
			seen[fmt.Sprint(forced != 0, len(literalsOf(e, query.StepSuppose)) > 1, len(literalsOf(e, query.StepGiven)) > 0)]++
			continue
		}
		for k, m := range e.Solutions {
			if !cnftest.Satisfies(f, m) || !meets(m, p.Assumptions) || v != 0 && m[v] != (k == 0) {
				t.Fatalf("seed %d: solution %d is wrong", seed, k)
			}
		}
		if want := 1 + min(1, int(v)); len(e.Solutions) != want {
			t.Fatalf("seed %d: %d solutions, want %d", seed, len(e.Solutions), want)
		}
	}
	if len(seen) < 8 {
		t.Errorf("not every kind of argument came up: %v", seen)
	}
}

// checkArgument holds an argument to the fewest assumptions, a minimal core, and no idle step.
func checkArgument(t *testing.T, seed int, p query.Problem, e query.Explanation) {
	t.Helper()
	proves := func(models []cnf.Model, assumed []cnf.Lit) bool {
		return !slices.ContainsFunc(models, func(m cnf.Model) bool { return meets(m, assumed) && (e.Forced == 0 || !m.True(e.Forced)) })
	}
	given, cited, all := literalsOf(e, query.StepGiven), e.Cited(), cnftest.Models(p.Formula)
	if !proves(cnftest.Models(p.Formula.Subset(cited)), given) || len(cited) > 0 && len(literalsOf(e, query.StepSearch)) > 0 {
		t.Fatalf("seed %d: %+v proves nothing, or needs the solver", seed, e)
	}
	for bits := range 1 << len(p.Assumptions) {
		var subset []cnf.Lit
		for k, l := range p.Assumptions {
			if bits>>k&1 == 1 {
				subset = append(subset, l)
			}
		}
		if len(subset) < len(given) && proves(all, subset) {
			t.Fatalf("seed %d: uses %v, though %v will do", seed, given, subset)
		}
	}
	for _, i := range cited {
		if e.Forced == 0 && proves(cnftest.Models(p.Formula.Subset(cnftest.Without(cited, i))), given) {
			t.Fatalf("seed %d: clause %d of %v is not to blame", seed, i, cited)
		}
	}
	var steps []replay.Step
	for _, s := range e.Steps {
		steps = append(steps, replay.Step{Kind: replay.Kind(s.Kind), Literal: s.Literal, Clauses: s.Clauses})
	}
	claim := replay.Claim{Formula: p.Formula, Assumptions: p.Assumptions, Literal: e.Forced}
	for k := range steps {
		if replay.Check(t.Context(), claim, slices.Delete(slices.Clone(steps), k, k+1), solvers.Options{}) == nil {
			t.Fatalf("seed %d: step %d of %v is idle", seed, k, steps)
		}
	}
}

func TestWhyLeavesTooManyCasesToTheSolver(t *testing.T) {
	for holes, want := range map[int]int{3: 0, 4: 0, 6: 1} {
		f := cnftest.Pigeons(holes)
		e := must(query.Why(t.Context(), query.Problem{Formula: f}, 0, solvers.Options{}))
		if got := len(literalsOf(e, query.StepSearch)); got != want || len(e.Cited()) != f.Len() {
			t.Errorf("%d holes: %d search steps, and %d of %d clauses", holes, got, len(e.Cited()), f.Len())
		}
	}
}

func TestWhyTakesTheShortWay(t *testing.T) {
	f := cnftest.Formula(0, cnf.Clause{1})
	for v := cnf.Lit(1); v < 30; v++ {
		f.Add(-v, v+1)
	}
	f.Add(-2, 29)
	if e := must(query.Why(t.Context(), query.Problem{Formula: f}, 30, solvers.Options{})); !slices.Equal(e.Cited(), []int{0, 1, 30, 29}) {
		t.Errorf("got %v", e.Steps)
	}
}

func TestNeededAndRedundantAgreeWithBruteForce(t *testing.T) {
	for seed := range 400 {
		f, r := cnftest.Seeded(seed, 6), cnftest.Rand(-seed)
		if f.Len() == 0 {
			continue
		}
		p, all := query.Problem{Formula: f}, sat.Indices(f.Len())
		same := func(clauses []int) bool {
			return reflect.DeepEqual(cnftest.Models(f.Subset(clauses)), cnftest.Models(f))
		}
		i := r.IntN(f.Len())
		e := must(query.WhyNeeded(t.Context(), p, i, solvers.Options{}))
		if rest := cnftest.Without(all, i); (e.Steps != nil) != same(rest) ||
			e.Steps == nil && (f.Holds(i, e.Solutions[0]) || !cnftest.Satisfies(f.Subset(rest), e.Solutions[0])) {
			t.Fatalf("seed %d: clause %d: %+v", seed, i, e)
		}
		among := all[r.IntN(2)*i:]
		found := must(query.FindRedundant(t.Context(), p, among, solvers.Options{}))
		kept := cnftest.Without(all, found.Clauses...)
		if !found.Complete || !same(kept) || len(cnftest.Without(found.Clauses, among...)) > 0 {
			t.Fatalf("seed %d: %+v among %v", seed, found, among)
		}
		for _, i := range cnftest.Without(among, found.Clauses...) {
			if same(cnftest.Without(kept, i)) {
				t.Fatalf("seed %d: clause %d could go too", seed, i)
			}
		}
	}
}

func TestWhyAndRedundantStopAtAnyPoint(t *testing.T) {
	f := cnftest.Pigeons(4)
	f.Add(1, 2, 3, 4, 5)
	p := query.Problem{Formula: f, Assumptions: []cnf.Lit{1, -7}}
	stopped := 0
	for polls := range 60 {
		if e, err := query.Why(cnftest.EndAfter(t, polls), p, 0, solvers.Options{}); work.Interrupted(err) {
			stopped++
		} else if err != nil || e.Steps == nil {
			t.Fatalf("after %d polls: %+v, %v", polls, e, err)
		}
		found, err := query.FindRedundant(cnftest.EndAfter(t, polls), query.Problem{Formula: f}, sat.Indices(f.Len()), solvers.Options{})
		if err != nil || len(cnftest.Without(found.Clauses, f.Len()-1)) > 0 || found.Complete && len(found.Clauses) == 0 {
			t.Fatalf("after %d polls: %+v, %v", polls, found, err)
		}
	}
	if stopped == 0 {
		t.Error("no search was stopped")
	}
}
