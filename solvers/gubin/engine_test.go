package gubin

import (
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var engines = []Engine{{}, {Form: Lexicographic}, {Triangular: true}, {Form: Lexicographic, Triangular: true}}

const missed = "depletion found no contradiction, a full search no grid"

func TestWorkedExamples(t *testing.T) {
	for _, c := range cnftest.Worked(t) {
		for _, e := range engines {
			r := solvers.Run(t.Context(), e, cnftest.Load(t, c.Path), solvers.Options{})
			if strings.HasPrefix(c.Name, "gubin-miss") {
				if r.Verdict != solvers.Unknown || r.Note.String() != missed {
					t.Errorf("%s, %+v: %v", c.Name, e, r.Note)
				}
			} else if r.Verdict.String() != strings.ToLower(c.Verdict) {
				t.Errorf("%s, %+v: %v, want %s", c.Name, e, r.Note, c.Verdict)
			}
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	seen := map[solvers.Verdict]int{}
	for seed := range 1000 {
		f, e := cnftest.Random(cnftest.Rand(seed), 10), engines[seed%len(engines)]
		sat := len(cnftest.Models(f)) > 0
		r := solvers.Run(t.Context(), e, f, solvers.Options{})
		if sat != (r.Verdict == solvers.Sat) || !r.Verdict.Decided() && r.Note.String() != missed {
			t.Fatalf("seed %d, %+v: %v (%v), satisfiable is %v", seed, e, r.Note, r.Fault, sat)
		}
		seen[r.Verdict]++
	}
	if seen[solvers.Sat] < 100 || seen[solvers.Unsat] < 100 || seen[solvers.Unknown] == 0 {
		t.Errorf("the sample is one-sided: %v", seen)
	}
}

func TestNotes(t *testing.T) {
	xor := &cnf.Formula{}
	xor.AddXOR(1, 2)
	random := func(clauses int) *cnf.Formula { return cnftest.Random3SAT(cnftest.Rand(1), 100, clauses) }
	for _, c := range []struct {
		f       *cnf.Formula
		note    string
		clauses []int
	}{
		{&cnf.Formula{}, "satisfiable, a backtracking search found a solution grid", nil},
		{cnftest.Read(t, "2 3 0 1 0 -1 0"), "unsatisfiable, the box of clauses [1 2] emptied in pass 1", []int{1, 2}},
		{cnftest.Read(t, "1 0 0"), "unsatisfiable, the empty clause of clauses [1] has no rows", []int{1}},
		{random(4000), "skipped, 28,000 rows are over the limit of 25,581", nil},
		{random(9000), "skipped, the matrix is over the limit of 25,581 rows", nil},
		{xor, solvers.SkipXOR().Note.String(), nil},
	} {
		r := solvers.Run(t.Context(), Engine{}, c.f, solvers.Options{})
		if r.Note.String() != c.note || !slices.Equal(r.Clauses, c.clauses) {
			t.Errorf("got %q about %v, want %q about %v", r.Note, r.Clauses, c.note, c.clauses)
		}
	}
}

func TestSearchIsBounded(t *testing.T) {
	f := cnftest.Pigeons(5)
	r := depleted(t, f, TruthTable).search(t.Context(), f, 3, nil)
	if r.Verdict != solvers.Unknown || !strings.HasSuffix(r.Note.String(), "the search gave up") {
		t.Errorf("%v: %v", r.Verdict, r.Note)
	}
}

func TestEveryPhaseStops(t *testing.T) {
	f := cnftest.Pigeons(3)
	for _, e := range engines {
		var notes []string
		for looks := 0; !slices.Contains(notes, missed); looks += 1 + looks/500 {
			ctx := cnftest.EndAfter(t, looks)
			r := solvers.Run(ctx, e, f, solvers.Options{})
			if r.Verdict != solvers.Unknown || ctx.Left() < -2 {
				t.Fatalf("%+v: %v, %d looks after the end", e, r.Note, -ctx.Left())
			}
			notes = append(notes, r.Note.String())
		}
		for _, phase := range []string{"while building", "stopped in pass 1", "search was stopped"} {
			if !strings.Contains(strings.Join(notes, "\n"), phase) {
				t.Errorf("%+v: no note has %q", e, phase)
			}
		}
	}
}

func TestDecidesUF20(t *testing.T) {
	f := cnftest.Load(t, cnftest.CorpusPath(t, "satlib-uf/uf20-01.cnf"))
	for _, e := range engines {
		if r := solvers.Run(t.Context(), e, f, solvers.Options{}); r.Verdict != solvers.Sat {
			t.Errorf("%+v: %v", e, r.Note)
		}
	}
}

// On ω3 the two filters empty different boxes first. The triangular one's is
// C1,2, as at the end of section 4.
func TestTheEngineUsesItsFilter(t *testing.T) {
	f := cnftest.Load(t, cnftest.WorkedPath("gubin-omega3.cnf"))
	for _, e := range engines {
		r := solvers.Run(t.Context(), e, f, solvers.Options{})
		if slices.Equal(r.Clauses, []int{0, 1}) != e.Triangular {
			t.Errorf("%+v: %v", e, r.Note)
		}
	}
}

func TestSearchTakesSurvivingRowsOfTheTightestClause(t *testing.T) {
	// Depletion clears the first row of the second clause, and leaves it and the third two rows each.
	f := cnftest.Read(t, "3 4 5 0  -1 2 0  1 2 0")
	m := depleted(t, f, TruthTable)
	g := m.newGridSearch(f, maxDeadEnds)
	if model, err := g.find(t.Context(), f.NumVars); model == nil || g.deadEnds != 0 || g.chosen[0] != m.row(1, 1) {
		t.Errorf("rows %v after %d dead ends (%v), want %d first and no dead end", g.chosen, g.deadEnds, err, m.row(1, 1))
	}
}
