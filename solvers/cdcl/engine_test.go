package cdcl

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// hurry makes the search poll at every step and turn to each periodic task
// within a few conflicts, for the rest of the test.
func hurry(t *testing.T) {
	usual := pace
	t.Cleanup(func() { pace = usual })
	pace = pacing{poll: 3, firstMode: 5, stableRestart: 8, rephase: 3, reduce: 2, simplify: 3, sweep: 1 << 14, smallMatrix: 2, matrixDelay: 2, flatness: 0.9}
}

func smallFormula(r *rand.Rand, maxVars int) *cnf.Formula {
	if r.IntN(3) == 0 {
		return cnftest.RandomXOR(r, maxVars)
	}
	return cnftest.Random(r, maxVars)
}

func bruteForce(f *cnf.Formula) solvers.Verdict {
	if len(cnftest.Models(f)) == 0 {
		return solvers.Unsat
	}
	return solvers.Sat
}

// freshSearch is the oracle for formulas that are too large for brute force.
func freshSearch(t *testing.T) func(*cnf.Formula) solvers.Verdict {
	return func(f *cnf.Formula) solvers.Verdict { return Engine{}.Solve(t.Context(), f, solvers.Options{}).Verdict }
}

func checkResult(t *testing.T, seed int, f *cnf.Formula, r solvers.Result, want solvers.Verdict) {
	t.Helper()
	if r.Verdict != want || r.Fault != nil {
		t.Fatalf("seed %d: got %v (%v, %v), want %v", seed, r.Verdict, r.Note, r.Fault, want)
	}
	if want == solvers.Sat && (len(r.Model) != f.NumVars+1 || !cnftest.Satisfies(f, r.Model)) {
		t.Fatalf("seed %d: false model", seed)
	}
}

// certify returns the verdict of a formula without XOR clauses, having checked
// its model or its proof.
func certify(t *testing.T, seed int, f *cnf.Formula) solvers.Verdict {
	t.Helper()
	var proof bytes.Buffer
	r := Engine{Proof: &proof}.Solve(t.Context(), f, solvers.Options{Seed: uint64(seed)})
	if r.Verdict != solvers.Unsat {
		checkResult(t, seed, f, r, solvers.Sat)
	} else if err := drat.Check(f, &proof); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return r.Verdict
}

func TestEngineAndRefuteAgreeWithBruteForce(t *testing.T) {
	hurry(t)
	for seed := range 2500 {
		f := smallFormula(cnftest.Rand(seed), 10)
		want := bruteForce(f)
		checkResult(t, seed, f, Engine{}.Solve(t.Context(), f, solvers.Options{}), want)
		r, core := Refute(t.Context(), f, solvers.Options{})
		checkResult(t, seed, f, r, want)
		if want == solvers.Unsat && (!slices.IsSorted(core) || bruteForce(f.Subset(core)) != want) {
			t.Fatalf("seed %d: %v is no core", seed, core)
		}
		if !f.HasXOR() {
			certify(t, seed, f)
		}
	}
}

func TestProofsOfSimplifiedFormulas(t *testing.T) {
	hurry(t)
	for seed := range 50 {
		certify(t, seed, circuit(cnftest.Rand(seed), 50))
	}
}

func TestProofAtTheUsualPace(t *testing.T) {
	if got := certify(t, 0, cnftest.Pigeons(6)); got != solvers.Unsat {
		t.Errorf("got %v", got)
	}
}

func TestRefuteLeavesOutUnrelatedClauses(t *testing.T) {
	f := cnftest.Read(t, "3 4 0  1 2 0  5 0  1 -2 0  -1 2 0  -5 6 0  -1 -2 0")
	if _, core := Refute(t.Context(), f, solvers.Options{}); !slices.Equal(core, []int{1, 3, 4, 6}) {
		t.Errorf("got %v", core)
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestProofThatCannotBeWritten(t *testing.T) {
	for _, holes := range []int{2, 14} { // the second would never finish
		r := Engine{Proof: fullDisk{}}.Solve(t.Context(), cnftest.Pigeons(holes), solvers.Options{})
		if r.Verdict != solvers.Unknown || !errors.Is(r.Fault, errFull) {
			t.Errorf("%d holes: got %v, %v", holes, r.Verdict, r.Fault)
		}
	}
	r := Engine{Proof: fullDisk{}}.Solve(t.Context(), cnftest.Read(t, "x1 2 0"), solvers.Options{})
	if r.Verdict != solvers.Skipped || !strings.Contains(r.Note.String(), "XOR") {
		t.Errorf("XOR: got %v, %v", r.Verdict, r.Note)
	}
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 0":               "satisfiable after 0 conflicts",
		"1 2 0 1 -2 0 -1 0":   "unsatisfiable after 1 conflict",
		"x1 2 3 0 x-1 2 3 0 ": "unsatisfiable after 0 conflicts",
	} {
		if got := (Engine{}).Solve(t.Context(), cnftest.Read(t, text), solvers.Options{}).Note.String(); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	r := Engine{}.Solve(cnftest.EndAfter(t, 20), cnftest.Pigeons(12), solvers.Options{})
	if r.Verdict != solvers.Unknown || !strings.HasPrefix(r.Note.String(), "undecided after ") {
		t.Errorf("interrupted: got %v, %v", r.Verdict, r.Note)
	}
}
