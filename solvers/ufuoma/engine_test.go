package ufuoma

import (
	"context"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// forced solves by one method, whatever the size of the formula.
type forced method

func (m forced) Solve(ctx context.Context, f *cnf.Formula, opts solvers.Options) solvers.Result {
	return solve(ctx, f, opts, method(m))
}

var engines = map[string]solvers.Engine{"quick": Engine{}, "ranked": forced(ranked), "elimination": Engine{Elimination: true}}

func checkVerdict(t *testing.T, what any, f *cnf.Formula, sat bool) {
	t.Helper()
	want, opening := solvers.Unsat, "unsatisfiable"
	if sat {
		want, opening = solvers.Sat, "satisfiable"
	}
	for name, e := range engines {
		r := solvers.Run(t.Context(), e, f, solvers.Options{})
		if r.Verdict != want || !strings.HasPrefix(r.Note.String(), opening) || sat && !cnftest.Satisfies(f, r.Model) {
			t.Fatalf("%v, %s: got %v (%v, %v), want %v", what, name, r.Verdict, r.Note, r.Fault, want)
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	for _, c := range cnftest.Worked(t) {
		checkVerdict(t, c.Name, cnftest.Load(t, c.Path), c.Verdict == "SAT")
	}
}

func TestEnginesAgainstBruteForce(t *testing.T) {
	for seed := range 4000 {
		f := cnftest.Random(cnftest.Rand(seed), 9)
		checkVerdict(t, seed, f, len(cnftest.Models(f)) > 0)
	}
	for seed := range 100 {
		f := cnftest.Random3SAT(cnftest.Rand(seed), 14, 65)
		checkVerdict(t, seed, f, len(cnftest.Models(f)) > 0)
	}
	checkVerdict(t, "pigeons", cnftest.Pigeons(5), false)
}

func TestCorpusVerdicts(t *testing.T) {
	for name, sat := range map[string]bool{"satlib-uf/uf20-01.cnf": true, "satlib-aim/aim-50-1_6-no-1.cnf": false} {
		f := cnftest.Load(t, cnftest.CorpusPath(t, name))
		if r := solvers.Run(t.Context(), Engine{}, f, solvers.Options{}); !r.Verdict.Decided() || (r.Verdict == solvers.Sat) != sat {
			t.Errorf("%s: %v", name, r.Note)
		}
	}
}

func TestNotes(t *testing.T) {
	for _, c := range []struct {
		engine     solvers.Engine
		text, want string
	}{
		{Engine{}, "1 2 0 3 0", "satisfiable by Rule 3: only positive clauses, so all true is a solution"},
		{Engine{}, "-1 -2 0", "satisfiable by Rule 4: only negative clauses, so all false is a solution"},
		{Engine{}, "1 -2 0 2 -2 0", "satisfiable by Rule 5: only mixed clauses; all true or all false will do"},
		{Engine{}, "1 -2 0 1 2 0", "satisfiable by Rule 6: no negative clause, so all true is a solution"},
		{Engine{}, "", "satisfiable by Rule 6: no negative clause, so all true is a solution"},
		{Engine{}, "1 -2 0 -1 0", "satisfiable by Rule 7: no positive clause, so all false is a solution"},
		{Engine{}, "1 2 0 0", "unsatisfiable, the clause of clauses [1] is empty"},
		{Engine{}, "1 0 -1 2 0 -2 3 0 -3 -1 0", "unsatisfiable, Rules 0 and 1 empty the clause of clauses [2]"},
		{Engine{}, "1 2 0 1 -2 0 -1 2 0 -1 -2 0", "unsatisfiable, Rule 0 on variable 2 empties the clause of clauses [0]"},
		{Engine{}, "1 0 -2 0", "satisfiable by Rule 7, after Rule 1"},
		{Engine{}, "1 2 0 -1 -2 0", "satisfiable, no clause is left after 1 elimination"},
		{Engine{}, "1 2 0 -1 -3 0 3 -4 0 4 -3 0", "satisfiable by Rule 7, after Rule 2"},
		{forced(ranked), "1 0 -1 2 0 -2 -1 0", "unsatisfiable, Rule 1 on variable 2 empties the clause of clauses [2]"},
		{forced(ranked), "1 2 0 -1 -3 0 3 -4 0 4 -3 0", "satisfiable by Rule 6, after Rule 2"},
		{Engine{}, cnftest.Text(t, cnftest.WorkedPath("ufuoma-7.4.cnf")), "satisfiable by Rule 6, after 1 elimination"},
		// No unit clause is in these two: Rule 0 makes them.
		{forced(ranked), "1 2 0 1 -2 0 -1 2 0 -1 -2 0", "unsatisfiable, Rules 0 and 1 empty the clause of clauses [3]"},
		{forced(ranked), "1 2 0 1 -2 3 0 1 -3 0 -1 4 0 -1 -4 5 0 -1 -5 0", "unsatisfiable, widened Rule 0 and Rule 1 empty the clause of clauses [4]"},
		{forced(ranked), "1 -2 0 1 -3 0 -1 2 0 -1 3 0 2 3 0 -2 -3 0", "unsatisfiable, empty clause after 1 elimination in our order"},
		{Engine{}, "1 2 0 x1 2 0", "skipped, the method takes no XOR lines"},
		{Engine{Elimination: true}, "1 -2 0 1 -3 0 -2 3 0", "satisfiable, no clause is left after 2 eliminations"},
		{Engine{Elimination: true}, "1 0 -1 0", "unsatisfiable, empty clause after 1 elimination"},
	} {
		f := cnftest.Read(t, c.text)
		if got := solvers.Run(t.Context(), c.engine, f, solvers.Options{}).Note.String(); got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
		note, ok := Recognize(f)
		if want := strings.Contains(c.want, ": "); c.engine == (Engine{}) && (ok != want || ok && note.String() != c.want) {
			t.Errorf("%q: Recognize gives %q, %v", c.text, note, ok)
		}
	}
}

func TestCancellationInEveryPhase(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 1000, 4300)
	for name, e := range engines {
		for polls := 0; polls < 300; polls += 1 + polls/8 {
			r := solvers.Run(cnftest.EndAfter(t, polls), e, f, solvers.Options{})
			if r.Verdict != solvers.Unknown || !strings.HasPrefix(r.Note.String(), "out of time after ") {
				t.Fatalf("%s after %d polls: %v, %v", name, polls, r.Note, r.Fault)
			}
		}
	}
	for polls := range 40 {
		if _, err := Simplify(cnftest.EndAfter(t, polls), f, false, nil); err == nil {
			t.Fatalf("Simplify ignores a context that ends after %d polls", polls)
		}
	}
}

func TestMemoryBudget(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 200, 860)
	for name, e := range engines {
		if r := solvers.Run(t.Context(), e, f, solvers.Options{Memory: 1 << 16}); r.Verdict != solvers.Skipped {
			t.Errorf("%s, too little for the input: %v", name, r.Note)
		}
		r := solvers.Run(t.Context(), e, f, solvers.Options{Memory: 2 << 20})
		if r.Verdict != solvers.Unknown || !strings.Contains(r.Note.String(), "memory") {
			t.Errorf("%s, too little for the resolvents: %v", name, r.Note)
		}
	}
}

// words writes clauses in a form that ignores the order of clauses and literals.
func words(f *cnf.Formula) []string {
	var out []string
	for i := range f.Len() {
		normal, _ := f.Clause(i).Normalize(nil)
		out = append(out, string(cnf.AppendClause(nil, normal, false)))
	}
	slices.Sort(out)
	return out
}

func clausesOf(f *cnf.Formula, v cnf.Var) (with []cnf.Clause) {
	for i := range f.Len() {
		if c := f.Clause(i); slices.Contains(c, v.Lit(true)) || slices.Contains(c, v.Lit(false)) {
			with = append(with, c)
		}
	}
	return with
}

func TestEliminationsOfThePaper(t *testing.T) {
	worked := func(name string) string { return cnftest.Text(t, cnftest.WorkedPath("ufuoma-"+name+".cnf")) }
	for _, c := range []struct {
		name, text string
		v          cnf.Var
		rule       Rule
		want       string
	}{
		// Variable 1 selects one of the two summands.
		{"4.1", "1 2 -3 0 1 -3 4 0 -1 2 0 -1 3 -4 0 -1 -2 -3 4 0", 1, Elimination, "2 -3 0 -2 -3 4 0"},
		{"5.1", worked("5.1"), 1, Elimination, ""},
		{"5.2", worked("5.2"), 1, Elimination, "-3 0 2 3 0 -2 3 0"},
		{"7.1", worked("7.1"), 1, Rule9, "3 4 -5 -6 0"},
		{"7.2", worked("7.2"), 2, Rule10, "1 4 -5 0"},
		{"7.4", worked("7.4"), 6, Rule9, "1 -2 -4 5 0 1 4 5 0 2 4 5 0 -2 -3 -4 5 0 -3 4 5 0"},
		{"7.6", worked("7.6"), 8, Elimination, "2 3 4 -6 0 2 3 5 7 0 2 3 5 -6 0 2 3 -6 7 0"},
		{"7.7", worked("7.7"), 1, Rule10, "-4 7 8 0"},
		{"7.8", worked("7.8"), 1, Elimination, "2 -3 0 -2 3 0"},
		{"7.9", worked("7.9"), 1, Rule9, "-2 -3 4 0 -2 -3 5 0"},
		{"sparse", "7 2147483647 0 -7 -2000000000 0", 7, Rule9, "-2000000000 2147483647 0"},
	} {
		got, rule, err := Eliminate(t.Context(), clausesOf(cnftest.Read(t, c.text), c.v), c.v)
		if err != nil || rule != c.rule || !slices.Equal(words(cnftest.Formula(0, got...)), words(cnftest.Read(t, c.want))) {
			t.Errorf("example %s: got %v by %v (%v), want %s by %v", c.name, got, rule, err, c.want, c.rule)
		}
	}
}

func BenchmarkEngines(b *testing.B) {
	for _, file := range []string{"satlib-uf/uf20-01.cnf", "satlib-aim/aim-50-1_6-no-1.cnf"} {
		for name, e := range engines {
			b.Run(name+"/"+file, func(b *testing.B) {
				f := cnftest.Load(b, cnftest.CorpusPath(b, file))
				for b.Loop() {
					if r := solvers.Run(b.Context(), e, f, solvers.Options{}); !r.Verdict.Decided() {
						b.Fatal(r.Note)
					}
				}
			})
		}
	}
}
