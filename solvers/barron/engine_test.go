package barron

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestWorkedExamples(t *testing.T) {
	for _, c := range cnftest.Worked(t) {
		if r := solvers.Run(t.Context(), Engine{}, cnftest.Load(t, c.Path), solvers.Options{}); !strings.EqualFold(r.Verdict.String(), c.Verdict) {
			t.Errorf("%s: %v, want %s", c.Name, r.Note, c.Verdict)
		}
	}
}

// padded adds a clause of fresh variables, so that the formula is not small.
func padded(f *cnf.Formula) *cnf.Formula {
	var fresh cnf.Clause
	for v := range smallVars + 1 {
		fresh = append(fresh, cnf.Lit(f.NumVars+1+v))
	}
	f.Add(fresh...)
	return f
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range 1000 {
		f, want := cnftest.Random(cnftest.Rand(-seed), 11), solvers.Sat
		if len(cnftest.Models(f)) == 0 {
			want = solvers.Unsat
		}
		if seed%4 > 0 {
			f = padded(f)
		}
		if r := solvers.Run(t.Context(), Engine{Workers: seed%10 - 1}, f, solvers.Options{Seed: uint64(seed)}); r.Verdict != want {
			t.Fatalf("seed %d: %v (%v), want %v", seed, r.Note, r.Fault, want)
		}
	}
}

func TestLimits(t *testing.T) {
	xor := &cnf.Formula{}
	xor.AddXOR(1)
	for _, c := range []struct {
		f       *cnf.Formula
		verdict solvers.Verdict
		note    string
	}{
		{xor, solvers.Skipped, "XOR"},
		{cnftest.Random3SAT(cnftest.Rand(1), 100, 5000), solvers.Skipped, "the boards of 5,000 clauses do not fit"},
		{cnftest.Random3SAT(cnftest.Rand(1), 200, 1000), solvers.Unknown, "the join outgrew its memory after"},
	} {
		r := solvers.Run(t.Context(), Engine{}, c.f, solvers.Options{Memory: 1 << 20})
		if r.Verdict != c.verdict || !strings.Contains(r.Note.String(), c.note) {
			t.Errorf("%v: %v, want %q", r.Verdict, r.Note, c.note)
		}
	}
}

func TestCancelledRunLeavesNothingRunning(t *testing.T) {
	defer goleak.VerifyNone(t)
	f := cnftest.Random3SAT(cnftest.Rand(1), maxWalked, 400)
	ctx, cancel := context.WithCancel(t.Context())
	team := newTeam(read(t, f), 2, 0, 0)
	// Without memory the join gives up, and the walk has minutes to go.
	stop := func(ctx context.Context) solvers.Result {
		defer cancel()
		return team.withTester(team.deterministic)(ctx)
	}
	if r := race(ctx, append(team.workers(), stop)); r.Verdict != solvers.Unknown {
		t.Error(r.Note)
	}
	if r := solvers.Run(ctx, Engine{}, f, solvers.Options{}); r.Note.String() != "stopped while reading the boards" {
		t.Error(r.Note)
	}
}

func TestFirstAnswerStopsConcurrentSearches(t *testing.T) {
	var started sync.WaitGroup
	started.Add(2)
	endless := func(ctx context.Context) solvers.Result {
		started.Done()
		<-ctx.Done()
		return solvers.Result{Verdict: solvers.Sat}
	}
	giveUp := func(context.Context) solvers.Result { return solvers.Result{} }
	answer := func(context.Context) solvers.Result {
		started.Wait()
		return solvers.Result{Verdict: solvers.Unsat}
	}
	if r := race(t.Context(), []search{giveUp, endless, answer, endless}); r.Verdict != solvers.Unsat {
		t.Errorf("got %v, want the first answer", r.Verdict)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if p := recover(); !strings.Contains(fmt.Sprint(p), "broken search") {
			t.Errorf("recovered %v", p)
		}
	}()
	race(t.Context(), []search{func(context.Context) solvers.Result { panic("broken search") }})
}

func BenchmarkSolve(b *testing.B) {
	for _, name := range []string{"satlib-uf/uf20-01.cnf", "satlib-uf/uf50-01.cnf", "satlib-uuf/uuf50-01.cnf", "satlib-dubois/dubois100.cnf", "satlib-pret/pret150_75.cnf"} {
		b.Run(name, func(b *testing.B) {
			f := cnftest.Load(b, cnftest.CorpusPath(b, name))
			for b.Loop() {
				if r := solvers.Run(b.Context(), Engine{}, f, solvers.Options{}); !r.Verdict.Decided() {
					b.Fatal(r.Note)
				}
			}
		})
	}
}
