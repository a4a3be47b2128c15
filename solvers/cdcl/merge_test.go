package cdcl

import (
	"bufio"
	"bytes"
	"context"
	"testing"

	"github.com/cnfls/cnfls/internal/stats"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cdcl/internal/trace"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// reached fails the test at its end unless each technique was used by a search
// that the returned function was given.
func reached(t *testing.T) func(*search) {
	totals := map[string]int64{}
	t.Cleanup(func() {
		for technique, n := range totals {
			if n < 10 {
				t.Errorf("only %d %s", n, technique)
			}
		}
	})
	return func(s *search) {
		totals["congruent gates"] += s.stats.Congruent
		totals["equivalences by sweeping"] += s.stats.SweptEquivalences
		totals["units by sweeping"] += s.stats.SweptUnits
		totals["substitutions"] += s.stats.Substituted
	}
}

// checkMerging solves f with interruptions, and checks the model or the proof,
// and that each clause kept for a warm start follows from the inputs it reaches.
// Odd seeds merge at once, and even ones after BVE, so they restore the input.
func checkMerging(t *testing.T, seed int, f *cnf.Formula, want solvers.Verdict, oracle func(*cnf.Formula) solvers.Verdict) *search {
	t.Helper()
	var text bytes.Buffer
	r, s := cnftest.Rand(seed), newFormulaSearch(f, solvers.Options{Seed: uint64(seed)}, nil)
	s.trace, s.proof = trace.New(f.Len()), &proof{out: bufio.NewWriter(&text)}
	for seed%2 == 0 && !s.refuted && (!s.prepare() || !s.deduce()) {
		s.meter.Poll()
	}
	if seed%2 == 0 && !s.matricesDeferred {
		s.startSimplification()
	}
	s.mergeEarly = true
	var result solvers.Result
	for !result.Verdict.Decided() {
		result = s.result(cnftest.EndAfter(t, 1+r.IntN(200)), f)
	}
	checkResult(t, seed, f, result, want)
	if want == solvers.Unsat {
		if oracle(f.Subset(s.trace.Inputs(s.refutation))) != want {
			t.Fatalf("seed %d: the core is satisfiable", seed)
		}
		if err := s.proof.out.Flush(); err != nil {
			t.Fatal(err)
		}
		if err := drat.Check(f, &text); err != nil && !f.HasXOR() {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if want == solvers.Sat && seed%3 == 0 {
		s.memory, s.simplifications = 1, 0
		s.coarsenTrace()
	}
	lemmas := s.exportLemmas(t.Context(), f.NumVars).lemmas
	for c := ref(0); c < lemmas.end(); c = lemmas.next(c) {
		support := f.Subset(s.trace.Inputs(lemmas.id(c)))
		for _, l := range lemmas.lits(c) {
			support.Add(-l.unpack())
		}
		if oracle(support) != solvers.Unsat {
			t.Fatalf("seed %d: %v does not follow from its inputs", seed, lemmas.lits(c))
		}
	}
	return s
}

// incremental is an oracle that neither simplifies nor merges.
func incremental(f *cnf.Formula) solvers.Verdict {
	s := New(f.NumVars, 0)
	addFormula(s, f)
	return s.Solve(context.Background())
}

func TestMergingAgreesWithBruteForce(t *testing.T) {
	hurry(t)
	note := reached(t)
	for seed := range 1500 {
		r := cnftest.Rand(seed)
		b := &builder{Formula: &cnf.Formula{}, r: r, tables: make([]uint64, 4)}
		for b.NumVars = 3; b.NumVars < 6; {
			in := cnftest.RandomClause(r, b.NumVars, 3)
			b.gate(r.IntN(4), r.IntN(3) > 0, in[0], in[1], in[2])
		}
		for range r.IntN(10) {
			b.Add(cnftest.RandomClause(r, b.NumVars, 2+r.IntN(2))...)
		}
		for range r.IntN(3) * r.IntN(2) {
			b.AddXOR(cnftest.RandomClause(r, b.NumVars, 2+r.IntN(5))...)
		}
		note(checkMerging(t, seed, b.Formula, bruteForce(b.Formula), bruteForce))
	}
}

func TestMiters(t *testing.T) {
	hurry(t)
	note, verdicts := reached(t), map[solvers.Verdict]int{}
	for seed := range 160 {
		f, want := miter(seed, 3+seed%23, seed%4 >= 2)
		note(checkMerging(t, seed, f, want, incremental))
		if verdicts[want]++; certify(t, seed, f) != want {
			t.Fatalf("seed %d: want %v", seed, want)
		}
	}
	if verdicts[solvers.Sat] < 20 {
		t.Errorf("too few bugs show: %v", verdicts)
	}
}

func TestSessionFollowsEditsOfMiters(t *testing.T) {
	hurry(t)
	for seed := range 24 {
		f, _ := miter(seed, 15, seed%3 == 0)
		followEdits(t, seed, f, 20, editKinds, incremental)
	}
}

// The search for cycles comes first, and leaves nothing to the other techniques.
func TestCyclesOfImplications(t *testing.T) {
	hurry(t)
	const n = 300
	for _, want := range []solvers.Verdict{solvers.Sat, solvers.Unsat} {
		f := &cnf.Formula{}
		for v := cnf.Lit(1); v < n; v++ {
			f.Add(-v, v+1)
		}
		if want == solvers.Sat {
			f.Add(-n, 1)
		} else {
			f.Add(-n, -1)
			f.Add(1, n+1)
			for v := cnf.Lit(n + 1); v < 2*n; v++ {
				f.Add(-v, v+1)
			}
			f.Add(-2*n, 1)
		}
		s := checkMerging(t, 1, f, want, incremental)
		if s.stats.SweptEquivalences+s.stats.SweptUnits > 0 || s.stats.Decisions > 0 || want == solvers.Sat && s.stats.Substituted != n-1 {
			t.Errorf("got %+v", s.stats)
		}
	}
}

// Without merging this takes many millions of conflicts.
func TestMultipliersAtTheUsualPace(t *testing.T) {
	var report stats.Report
	ctx, f, s := stats.With(cnftest.EndAfter(t, 10_000), &report), multipliers(12), NewSession()
	checkResult(t, 0, f, s.Solve(ctx, f, solvers.Options{}), solvers.Unsat)
	cold := *report.Load()

	// The same function by other clauses, so that no remembered core applies.
	d, at := documentOf(f), s.Core()[len(s.Core())*9/10]
	fresh := cnf.Lit(f.NumVars + 1)
	d = append(d, line{lits: append(cnf.Clause{fresh}, d[at].lits...)})
	d[at].lits = append(cnf.Clause{-fresh}, d[at].lits...)
	edited := d.formula(0)
	checkResult(t, 0, edited, s.Solve(ctx, edited, solvers.Options{}), solvers.Unsat)
	if warm := report.Load(); warm.Conflicts > cold.Conflicts/10 || warm.SweptEquivalences > cold.SweptEquivalences/2 {
		t.Errorf("the edit took %+v after %+v", warm, cold)
	}
}

func TestEasyFormulasAreNotMerged(t *testing.T) {
	f, want := miter(1, 200, true)
	s := newFormulaSearch(f, solvers.Options{}, nil)
	if checkResult(t, 0, f, s.result(t.Context(), f), want); s.mergeRound > 0 {
		t.Errorf("merged after %d conflicts", s.mergedAt)
	}
}
