package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/drat"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// whatIf is a small formula with assumptions, and a file that has it under other numbers.
type whatIf struct {
	f       *cnf.Formula
	assumed []cnf.Lit
	shown   []cnf.Var // what the solutions range over
	scale   cnf.Lit   // variable v has the number v*scale, and the name x<v>
	text    string
	flags   []string
}

// newWhatIf declares a variable that is in no clause, and has sparse numbers
// and a projection in turn. Sparse files show their variables, or the unused
// numbers would make for too many solutions.
func newWhatIf(seed int) whatIf {
	r := cnftest.Rand(seed)
	w := whatIf{f: cnftest.Seeded(seed, 6), scale: 1}
	for i := 0; seed%8 != 7 && !cnftest.Satisfiable(w.f); i++ {
		w.f = cnftest.Seeded(seed+300*i, 6)
	}
	w.f.NumVars += 2
	w.shown, w.assumed = cnftest.Vars(w.f.NumVars), cnftest.RandomClause(r, w.f.NumVars, r.IntN(5))
	var text strings.Builder
	if seed%4 == 1 {
		w.scale = 10_007
	}
	if seed%4 == 1 || seed%4 == 2 {
		w.shown = cnftest.SomeVars(seed, w.f)
		text.WriteString("c p show")
		for _, v := range w.shown {
			fmt.Fprint(&text, " ", cnf.Lit(v)*w.scale)
		}
		text.WriteString(" 0\n")
	}
	for v := range cnf.Lit(w.f.NumVars) {
		fmt.Fprintf(&text, "c %d x%d\n", (v+1)*w.scale, v+1)
	}
	w.text = text.String() + cnftest.DIMACS(w.scaled(w.f))
	for i, l := range w.assumed {
		sign := map[bool]string{false: []string{"-", "!"}[i%2]}[l > 0]
		w.flags = append(w.flags, "--assume", sign+[]string{fmt.Sprint("x", l.Var()), fmt.Sprint(cnf.Lit(l.Var()) * w.scale)}[r.IntN(2)])
	}
	return w
}

func (w whatIf) scaled(f *cnf.Formula) *cnf.Formula {
	wide := &cnf.Formula{NumVars: f.NumVars * int(w.scale)}
	for i := range f.Len() {
		c := slices.Clone(f.Clause(i))
		for k := range c {
			c[k] *= w.scale
		}
		map[bool]func(...cnf.Lit){false: wide.Add, true: wide.AddXOR}[f.IsXOR(i)](c...)
	}
	return wide
}

func (w whatIf) with(units []cnf.Lit) *cnf.Formula {
	f := w.f.Subset(indices(w.f.Len()))
	for _, l := range units {
		f.Add(l)
	}
	return f
}

func indices(n int) (all []int) {
	for i := range n {
		all = append(all, i)
	}
	return all
}

func (w whatIf) run(args ...string) run {
	return cnfls(w.text, slices.Concat(args, w.flags, []string{"-"})...)
}

// lines returns the v lines that list the models' projections, sorted.
func (w whatIf) lines(models []cnf.Model) (lines []string) {
	for _, m := range models {
		line := "v"
		for _, v := range w.shown {
			line += fmt.Sprint(" ", v.Lit(m[v])*w.scale)
		}
		lines = append(lines, line+" 0")
	}
	return slices.Compact(slices.Sorted(slices.Values(lines)))
}

func (w whatIf) checkSolution(t *testing.T, r run) {
	t.Helper()
	if r.status == 10 && !r.solves(w.scaled(w.with(w.assumed))) {
		t.Errorf("no solution under %v: %.300s", w.flags, r.stdout)
	}
}

// checkConflict wants the named assumptions to conflict, and no fewer to.
func (w whatIf) checkConflict(t *testing.T, r run) {
	t.Helper()
	line := regexp.MustCompile(`(?m)^c (o )?assumptions: .*`).FindString(r.stdout)
	var named []cnf.Lit
	for _, l := range w.assumed {
		if word := map[bool]string{true: " x", false: " ¬x"}[l > 0] + fmt.Sprint(l.Var()); strings.Contains(line, word) && !slices.Contains(named, l) {
			named = append(named, l)
		}
	}
	if (line != "") != (len(w.assumed) > 0) || cnftest.Satisfiable(w.with(named)) {
		t.Errorf("these do not conflict: %+v", r)
	}
	for mask := range 1 << len(w.assumed) {
		var subset []cnf.Lit
		for i, l := range w.assumed {
			if mask>>i&1 == 1 {
				subset = append(subset, l)
			}
		}
		if len(subset) < len(named) && !cnftest.Satisfiable(w.with(subset)) {
			t.Errorf("%v conflict, and are fewer than in %q", subset, line)
		}
	}
}

func TestAssumptionsAgreeWithBruteForce(t *testing.T) {
	manyRuns(t)
	for seed := range 24 {
		w := newWhatIf(seed)
		models := cnftest.Models(w.with(w.assumed))
		want := w.lines(models)
		solve, count, backbone := w.run("solve"), w.run("count"), w.run("backbone")
		list, core := w.run("solutions", "--limit", "0"), w.run("core")
		for _, r := range []run{solve, count, backbone, list, core} {
			if r.status != map[bool]int{true: 10, false: 20}[len(models) > 0] {
				t.Fatalf("%s has %d models under %v: %+v", w.text, len(models), w.flags, r)
			}
		}
		w.checkSolution(t, solve)
		listed := regexp.MustCompile(`(?m)^v .*`).FindAllString(list.stdout, -1)
		if slices.Sort(listed); !slices.Equal(listed, want) || !strings.HasSuffix(list.stdout, ", and that is all.\n") {
			t.Errorf("%s under %v has %q: %+v", w.text, w.flags, want, list)
		}
		if !strings.Contains(count.stdout, fmt.Sprintf("c s exact arb int %d\n", len(want))) {
			t.Errorf("%s under %v has %d: %+v", w.text, w.flags, len(want), count)
		}
		if len(models) == 0 {
			for _, r := range []run{solve, count, backbone, list} {
				w.checkConflict(t, r)
			}
			if w.scale == 1 {
				checkMinimalCore(t, cnftest.Read(t, core.stdout))
			}
			continue
		}
		var forced []cnf.Lit
		for _, v := range cnftest.Vars(w.f.NumVars) {
			if !slices.ContainsFunc(models, func(m cnf.Model) bool { return m[v] != models[0][v] }) {
				forced = append(forced, v.Lit(models[0][v])*w.scale)
			}
		}
		if !slices.Equal(backbone.literals("b"), forced) {
			t.Errorf("%s under %v has the backbone %v: %+v", w.text, w.flags, forced, backbone)
		}
	}
}

func TestProofsAndEnginesFollowAssumptions(t *testing.T) {
	manyRuns(t)
	engines, proofs := []string{"cdcl", "ufuoma", "barron", "tsukimoto", "gubin", "schoening"}, 0
	for seed := range 48 {
		w := newWhatIf(seed)
		status := map[bool]int{true: 10, false: 20}[cnftest.Satisfiable(w.with(w.assumed))]
		// An incomplete engine, or one that takes no XOR lines, may only fail to decide.
		engine := engines[seed/3%len(engines)]
		timeout := map[bool]string{true: "50ms", false: "0"}[engine == "schoening"]
		r := w.run("solve", "--engine", engine, "--timeout", timeout)
		if r.status != status && (r.status != 0 || !w.f.HasXOR() && engine != "gubin" && engine != "schoening") {
			t.Errorf("%s on %s under %v: %+v", engine, w.text, w.flags, r)
		}
		w.checkSolution(t, r)
		if status == 10 || w.f.HasXOR() {
			continue
		}
		path := t.TempDir() + "/proof"
		if r := w.run("solve", "--proof", path); r.status != 20 {
			t.Fatalf("%+v", r)
		}
		if err := drat.Check(w.scaled(w.with(w.assumed)), strings.NewReader(cnftest.Text(t, path))); err != nil {
			t.Errorf("%s under %v: %v", w.text, w.flags, err)
		}
		proofs++
	}
	if proofs < 5 {
		t.Errorf("checked only %d proofs", proofs)
	}
}

// guarded is satisfiable at once with its last variable true, and else too hard to decide.
func guarded() (text string, guard cnf.Lit) {
	pigeons, f := cnftest.Pigeons(14), &cnf.Formula{}
	guard = cnf.Lit(pigeons.NumVars + 1)
	for i := range pigeons.Len() {
		f.Add(slices.Concat(pigeons.Clause(i), cnf.Clause{guard})...)
	}
	return fmt.Sprintf("c p show %d 0\n%s", guard, cnftest.DIMACS(f)), guard
}

func TestASolutionIsPrintedWhileTheNextIsSought(t *testing.T) {
	text, guard := guarded()
	cmd := exec.CommandContext(t.Context(), "cnfls", "solutions", write(t, "guarded.cnf", text))
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	if line, err := bufio.NewReader(stdout).ReadString('\n'); line != fmt.Sprintf("v %d 0\n", guard) {
		t.Errorf("%q, %v", line, err)
	}
}

func TestAnUnfinishedListSaysSo(t *testing.T) {
	text, guard := guarded()
	// On a busy machine, the time may run out before the first solution.
	if r := cnfls(text, "solutions", "--timeout", "300ms", "-"); r != (run{fmt.Sprintf("v %d 0\nc Stopped after 1 solution; there may be more.\n", guard), "", 10}) &&
		r != (run{"s UNKNOWN\n" + noneFound, "", 0}) && r != (run{"c Stopped after 0 solutions; there may be more.\n", "", 10}) {
		t.Errorf("%+v", r)
	}
	if r := cnfls(text, "solutions", "--timeout", "50ms", "--assume", fmt.Sprint(-guard), "-"); r != (run{"s UNKNOWN\n" + noneFound, "", 0}) {
		t.Errorf("%+v", r)
	}
}

func TestLongSolutionsAreListedRight(t *testing.T) {
	f := cnftest.Random3SAT(cnftest.Rand(1), 200, 600)
	f.NumVars += 2
	r := cnfls(cnftest.DIMACS(f), "solutions", "--limit", "2000", "-")
	lines := strings.SplitAfter(r.stdout, "\n")
	if len(lines) != 2002 || lines[2000] != "c Stopped at the limit of 2,000 solutions; there are more.\n" {
		t.Fatalf("%d lines, status %d: %s", len(lines), r.status, r.stderr)
	}
	seen := map[string]bool{}
	for _, line := range lines[:2000] {
		if seen[line] || !(run{stdout: line}).solves(f) {
			t.Fatalf("repeated or no solution: %s", line)
		}
		seen[line] = true
	}
}
