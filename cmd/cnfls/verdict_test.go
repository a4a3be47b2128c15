package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestEveryEngineOnThePapersExamples(t *testing.T) {
	manyRuns(t)
	walks := []string{"dumitrescu", "schoening", "dumitrescu-climb", "dumitrescu-sparrow"}
	for _, engine := range append(analysis.EngineNames(), analysis.Auto) {
		if engine == "external" {
			continue
		}
		for _, c := range cnftest.Worked(t) {
			// What an engine cannot decide, it may only fail to decide.
			want, mayFail, timeout := statuses[c.Verdict], engine == "tsukimoto-grid", "0"
			if slices.Contains(walks, engine) && c.Verdict == "UNSAT" {
				want, timeout = 0, "20ms"
			} else if strings.HasPrefix(engine, "gubin") && strings.HasPrefix(c.Name, "gubin-miss") {
				want = 0
			} else if mayFail {
				timeout = "100ms"
			}
			mayFail = mayFail || engine != "gubin" && strings.HasPrefix(engine, "gubin") && c.Verdict == "UNSAT"
			r := cnfls("", "solve", "--engine", engine, "--timeout", timeout, "--seed", "7", c.Path)
			if r.status != want && (!mayFail || r.status != 0) || r.status == 10 && !r.solves(cnftest.Load(t, c.Path)) {
				t.Errorf("%s on %s: %+v", engine, c.Name, r)
			}
		}
	}
}

func TestAwkwardInputs(t *testing.T) {
	for _, c := range cnftest.Inputs(t) {
		r := cnfls("", "solve", c.Path)
		if r.status != statuses[c.Verdict] || c.Verdict == "none" && r.stdout != "" ||
			c.Code == "-" && r.stderr != "" || c.Code != "-" && !strings.Contains(r.stderr, "["+c.Code+"]") {
			t.Errorf("%s should be %s with %s: %+v", c.Name, c.Verdict, c.Code, r)
		}
	}
}

// spread writes a formula with its variables numbered so sparsely that the solver sees other numbers.
func spread(f *cnf.Formula) string {
	sparse := &cnf.Formula{}
	for i := range f.Len() {
		var c cnf.Clause
		for _, l := range f.Clause(i) {
			c = append(c, l*10_007)
		}
		sparse.Add(c...)
	}
	return cnftest.DIMACS(sparse)
}

func TestExplanationsAgreeWithBruteForce(t *testing.T) {
	manyRuns(t)
	for seed := range 40 {
		r := cnftest.Rand(seed)
		f := []*cnf.Formula{cnftest.Random(r, 8), cnftest.RandomXOR(r, 8)}[seed%2]
		text, models := cnftest.DIMACS(f), cnftest.Models(f)
		status := map[bool]int{true: 10, false: 20}[len(models) > 0]
		count, backbone, core := cnfls(text, "count", "-"), cnfls(text, "backbone", "-"), cnfls(text, "core", "-")
		if count.status != status || backbone.status != status || core.status != status ||
			!strings.Contains(count.stdout, fmt.Sprintf("c s exact arb int %d\n", len(models))) {
			t.Fatalf("%s has %d models:\n%+v\n%+v\n%+v", text, len(models), count, backbone, core)
		}
		if len(models) == 0 {
			checkMinimalCore(t, cnftest.Read(t, core.stdout))
			continue
		}
		var want []cnf.Lit
		for v := cnf.Var(1); int(v) <= f.NumVars; v++ {
			if !slices.ContainsFunc(models, func(m cnf.Model) bool { return m[v] != models[0][v] }) {
				want = append(want, v.Lit(models[0][v]))
			}
		}
		if !slices.Equal(backbone.literals("b"), want) || !strings.HasSuffix(backbone.stdout, "b 0\n") {
			t.Fatalf("%s has the backbone %v: %+v", text, want, backbone)
		}
	}
}

func checkMinimalCore(t *testing.T, core *cnf.Formula) {
	t.Helper()
	for without := -1; without < core.Len(); without++ {
		var rest []int
		for i := range core.Len() {
			if i != without {
				rest = append(rest, i)
			}
		}
		if satisfiable := len(cnftest.Models(core.Subset(rest))) > 0; satisfiable != (without >= 0) {
			t.Fatalf("without clause %d, satisfiable is %t:\n%s", without, satisfiable, cnftest.DIMACS(core))
		}
	}
}

func TestProofsCheck(t *testing.T) {
	for _, text := range []string{cnftest.DIMACS(cnftest.Pigeons(5)), spread(cnftest.Pigeons(4)), "p cnf 1 1\n0\n"} {
		path := t.TempDir() + "/proof"
		if r := cnfls(text, "solve", "--proof", path, "-"); r.status != 20 {
			t.Fatalf("%+v", r)
		}
		proof, err := os.ReadFile(path)
		if err == nil {
			err = drat.Check(cnftest.Read(t, text), strings.NewReader(string(proof)))
		}
		if err != nil {
			t.Errorf("%.20q: %v", text, err)
		}
	}
}

func TestExtendedSolutionsSatisfyTheOriginal(t *testing.T) {
	manyRuns(t)
	for seed := range 15 {
		f := cnftest.Random3SAT(cnftest.Rand(seed), 30, 70)
		mapPath := t.TempDir() + "/map"
		simplified := cnfls(cnftest.DIMACS(f), "simplify", "--keep", "satisfiability", "--map", mapPath, "-")
		if r := cnfls(cnfls(simplified.stdout, "solve", "-").stdout, "extend", "--map", mapPath, "-"); !r.solves(f) {
			t.Fatalf("seed %d: %+v", seed, r)
		}
	}
}

func TestCheckGivesHintsWhenTheSolverUsesAllTheTime(t *testing.T) {
	t.Parallel()
	// The hints of a small file need no time of their own, so this one is large.
	f := cnftest.Pigeons(30)
	f.Add(1, -1)
	r := cnfls(cnftest.DIMACS(f), "check", "--timeout", "2s", "-")
	if r.status != 0 || !strings.Contains(r.stdout, "no answer within 2 s [undecided]") || !strings.Contains(r.stdout, "[tautology]") {
		t.Errorf("%+v", r)
	}
}
