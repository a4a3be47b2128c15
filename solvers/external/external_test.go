package external

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// example is true when 1 and 2 are.
var example = cnftest.Formula(3, cnf.Clause{1}, cnf.Clause{-1, 2})

// ownTemp gives the test a temporary folder, which must be empty at its end.
func ownTemp(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	t.Cleanup(func() {
		if left := must(os.ReadDir(dir)); len(left) > 0 {
			t.Errorf("files left behind: %v", left)
		}
	})
}

func expect(t *testing.T, r solvers.Result, verdict solvers.Verdict, note string) {
	t.Helper()
	if r.Verdict != verdict || r.Fault != nil || !strings.Contains(r.Note.String(), note) {
		t.Errorf("got %v, %q, fault %v; want %v, %q", r.Verdict, r.Note, r.Fault, verdict, note)
	}
}

func solve(t *testing.T, e Engine, f *cnf.Formula) solvers.Result {
	return solvers.Run(t.Context(), e, f, solvers.Options{})
}

func TestAnswers(t *testing.T) {
	ownTemp(t)
	const sat, unsat = "s SATISFIABLE\n", "s UNSATISFIABLE\n"
	for _, c := range []struct {
		stdout, stderr, status string
		verdict                solvers.Verdict
		note                   string
	}{
		{sat + "v 1 2 -3 0\n", "", "10", solvers.Sat, "satisfiable"},
		{"solving\r\nv\t1\r\nc v -1\r\nv 2\r\nv 0\r\ns SATISFIABLE", "", "0", solvers.Sat, "satisfiable"},
		{unsat, "", "20", solvers.Unsat, "unsatisfiable, according to " + filepath.Base(os.Args[0])},
		{unsat + unsat, "", "0", solvers.Unsat, "according to"},
		{unsat, "", "10", solvers.Unknown, "s UNSATISFIABLE, which its exit status 10 contradicts"},
		{sat + "v 1 2 0\n", "", "20", solvers.Unknown, "s SATISFIABLE, which its exit status 20 contradicts"},
		{"s UNKNOWN\n", "", "20", solvers.Unknown, "s UNKNOWN, which its exit status 20 contradicts"},
		{"s UNKNOWN\n", "", "0", solvers.Unknown, "gave up"},
		{"s INDETERMINATE\n", "", "15", solvers.Unknown, "gave up: it printed s INDETERMINATE"},
		{"s UNKNOWN\n", "interrupted\n", "1", solvers.Unknown, `gave up: it printed s UNKNOWN: "interrupted"`},
		{"c UNKNOWN\nc exit 0\n", "", "0", solvers.Unknown, "gave up: it printed c UNKNOWN"},
		{"c UNKNOWN\n", "", "1", solvers.Unknown, "failed (exit status 1)"},
		{"c is UNKNOWN\n", "", "0", solvers.Unknown, "printed no s line"},
		{"c UNKNOWN\n" + unsat, "", "0", solvers.Unsat, "according to"},
		{sat + unsat, "", "20", solvers.Unknown, "both s SATISFIABLE and s UNSATISFIABLE"},
		{"s NOT UNSATISFIABLE\n", "", "20", solvers.Unknown, `"NOT" in an s line`},
		{"c " + unsat + "UNSATISFIABLE\n", "", "20", solvers.Unknown, "printed no s line"},
		{"", unsat, "20", solvers.Unknown, "printed no s line"},
		{unsat, "usage\n\x1b[1m100%s wrong\n \n", "1", solvers.Unknown, `failed (exit status 1): "\x1b[1m100%s wrong"`},
		{sat, "", "10", solvers.Unknown, "printed no v line"},
		{sat + "v 1 -2 3 0\n", "", "10", solvers.Unknown, "claimed a solution that fails clauses [1]"},
		{sat + "v -1 1 2 0\n", "", "10", solvers.Unknown, "both values for one variable"},
		{sat + "v 1 2 4 0\n", "", "10", solvers.Unknown, `"4" in a v line`},
		{sat + "v 1 2 -4 0\n", "", "10", solvers.Unknown, `"-4" in a v line`},
		{sat + "v -9223372036854775808\n", "", "10", solvers.Unknown, "no literal of the formula"},
		{sat + "v 1 2 x3 0\n", "", "10", solvers.Unknown, `"x3" in a v line`},
	} {
		expect(t, solve(t, mock("say", c.stdout, c.stderr, c.status), example), c.verdict, c.note)
	}
}

func TestProgramsThatDoNotRun(t *testing.T) {
	plain := filepath.Join(t.TempDir(), "plain")
	must(os.Create(plain)).Close()
	ownTemp(t)
	expect(t, solve(t, Engine{}, example), solvers.Skipped, "no external solver is set")
	expect(t, solve(t, Engine{[]string{"cnfls-no-such-solver"}}, example), solvers.Unknown, "cannot run cnfls-no-such-solver: executable file not found")
	expect(t, solve(t, Engine{[]string{plain}}, example), solvers.Unknown, "cannot run plain: ")
	crashed := "crashed (signal: killed)"
	if runtime.GOOS == "windows" {
		crashed = "failed (exit status 1)"
	}
	expect(t, solve(t, mock("crash"), example), solvers.Unknown, crashed)

	t.Setenv("TMPDIR", plain)
	t.Setenv("TMP", plain)
	expect(t, solve(t, mock("crash"), example), solvers.Unknown, "writing its copy of the formula")
}

func TestArgumentsAndCopy(t *testing.T) {
	const text = "p cnf 3 2\n1 0\n-1 2 0\n"
	out := filepath.Join(t.TempDir(), "record")
	for want, e := range map[string]Engine{
		text:                     mock("record", out),
		text + "$HOME *|{|; two": mock("record", out, "{}", "$HOME *", "{", "; two"),
		text + "last":            mock("record", out, "-mono={}", "last"),
	} {
		for range 2 { // The first run must leave Command as it was.
			solve(t, e, example)
			if got := cnftest.Text(t, out); got != want {
				t.Errorf("the solver got %q, want %q", got, want)
			}
			os.Remove(out)
		}
	}
}

func TestFloodCostsNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	expect(t, solve(t, mock("flood"), example), solvers.Sat, "satisfiable")
	runtime.ReadMemStats(&after)
	if grown := after.TotalAlloc - before.TotalAlloc; grown > 1<<20 {
		t.Errorf("12 MB of output allocated %d bytes", grown)
	}
}

func TestCancelEndsEveryProcess(t *testing.T) {
	for name, processes := range map[string]int{"hang": 1, "flood for ever": 1, "spawn and hang": 2} {
		t.Run(name, func(t *testing.T) {
			ownTemp(t)
			l := listen(t)
			ctx, cancel := context.WithCancel(t.Context())
			result := make(chan solvers.Result, 1)
			go func() { result <- solvers.Run(ctx, mock(name, l.Addr().String()), example, solvers.Options{}) }()
			awaitDeath := l.started(processes)
			cancel()
			awaitDeath()
			expect(t, <-result, solvers.Unknown, "was stopped before it answered")
			expect(t, solvers.Run(ctx, mock("crash"), example, solvers.Options{}), solvers.Unknown, "was stopped")
		})
	}
}

func TestAnswerEndsEveryProcess(t *testing.T) {
	l := listen(t)
	expect(t, solve(t, mock("spawn and answer", l.Addr().String()), example), solvers.Unsat, "according to")
	l.started(1)()
}

// The gates define their fresh variables, so the copy has the same models.
func TestXORIsEncoded(t *testing.T) {
	checked := 0
	for seed := range 300 {
		f := cnftest.RandomXOR(cnftest.Rand(seed), 4)
		if seed%50 == 0 {
			f.AddXOR()
		}
		plain := must(withoutXOR(t.Context(), f))
		if plain.NumVars > 11 {
			continue
		}
		checked++
		models := cnftest.Models(plain)
		if want := len(cnftest.Models(f)); plain.HasXOR() || len(models) != want {
			t.Fatalf("seed %d: %d models, want %d", seed, len(models), want)
		}
		for _, m := range models {
			if !cnftest.Satisfies(f, m) {
				t.Fatalf("seed %d: %v is no model", seed, m)
			}
		}
	}
	if checked < 200 {
		t.Errorf("only %d formulas were checked", checked)
	}
}

func TestPeersAgainstBruteForce(t *testing.T) {
	for _, peer := range []string{"cadical", "cryptominisat5"} {
		t.Run(peer, func(t *testing.T) {
			if _, err := exec.LookPath(peer); err != nil {
				t.Skip(err)
			}
			ownTemp(t)
			formulas := []*cnf.Formula{{}, {NumVars: 3}, cnftest.Formula(0, cnf.Clause{})}
			for seed := range 25 {
				formulas = append(formulas, cnftest.Random(cnftest.Rand(seed), 9), cnftest.RandomXOR(cnftest.Rand(seed), 9))
			}
			for _, f := range formulas {
				if r := solve(t, Engine{[]string{peer}}, f); len(cnftest.Models(f)) > 0 {
					expect(t, r, solvers.Sat, "satisfiable, the solution of "+peer+" is checked")
				} else {
					expect(t, r, solvers.Unsat, "unsatisfiable, according to "+peer)
				}
			}
		})
	}
}
