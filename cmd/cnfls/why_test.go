package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

type whyJSON struct {
	Answer  string
	Literal cnf.Lit
	Steps   []struct {
		Kind    string
		Literal cnf.Lit
		Lines   []int
	}
	Solutions [][]cnf.Lit
}

func askWhy(t *testing.T, text string, args ...string) (answer whyJSON) {
	t.Helper()
	r := cnfls(text, append([]string{"why", "--format", "json"}, args...)...)
	if err := json.Unmarshal([]byte(r.stdout), &answer); err != nil || r.status != 0 {
		t.Fatalf("status %d, %v: %s%s\n%s", r.status, err, r.stdout, r.stderr, text)
	}
	return answer
}

// scatter writes f with its variables multiplied, and with clauses that share a
// line or span several. It returns the clauses that start on each line.
func scatter(f *cnf.Formula, seed int, factor cnf.Lit) (string, map[int][]int) {
	r, starts := cnftest.Rand(seed), map[int][]int{}
	text := fmt.Sprintf("c scattered\np cnf %d %d\n", f.NumVars*int(factor), f.Len())
	for i := range f.Len() {
		if !strings.HasSuffix(text, "\n") && (f.IsXOR(i) || len(f.Clause(i)) == 0) {
			text += "\n"
		}
		line := strings.Count(text, "\n") + 1
		if starts[line] = append(starts[line], i); f.IsXOR(i) {
			text += "x "
		}
		for k, l := range f.Clause(i) {
			if k > 0 && !f.IsXOR(i) && r.IntN(12) == 0 {
				text += "\n"
			}
			text += fmt.Sprint(l*factor, " ")
		}
		if text += "0 "; f.IsXOR(i) || r.IntN(3) > 0 {
			text += "\n"
		}
	}
	return text, starts
}

func TestWhyReplaysAgainstTheFile(t *testing.T) {
	manyRuns(t)
	answers := map[string]int{}
	for seed := range 60 {
		f, r := cnftest.Seeded(seed, 6), cnftest.Rand(-seed)
		factor := []cnf.Lit{1, 100_000_007}[seed%2]
		text, starts := scatter(f, seed, factor)
		args, assumed, v := []string{"-"}, cnftest.RandomClause(r, f.NumVars, r.IntN(5)/2), cnf.Lit(r.IntN(f.NumVars+1))
		models := cnftest.Models(f)
		for _, l := range assumed {
			args = append(args, fmt.Sprint("--assume=", l*factor))
			models = slices.DeleteFunc(models, func(m cnf.Model) bool { return !m.True(l) })
		}
		want := "satisfiable"
		if v != 0 {
			args, want = append(args, fmt.Sprint(v*factor)), []string{"", "forced", "free"}[cnftest.Projections(models, []cnf.Var{v.Var()})]
		}
		if len(models) == 0 {
			want = "unsatisfiable"
		}
		got := askWhy(t, text, args...)
		if answers[want]++; got.Answer != want || want == "forced" && got.Literal != v.Var().Lit(models[0][v])*factor {
			t.Fatalf("seed %d: got %+v, want %s", seed, got, want)
		}
		for k, lits := range got.Solutions {
			m := cnf.NewModel(f.NumVars)
			for _, l := range lits {
				m.Set(l / factor)
			}
			if !slices.ContainsFunc(models, func(known cnf.Model) bool { return slices.Equal(known, m) }) || v != 0 && m[v] != (k == 0) {
				t.Fatalf("seed %d: %v is not the solution that it is said to be", seed, lits)
			}
		}
		if err := got.replay(f, starts, assumed, factor); len(got.Solutions) == 0 && err != nil {
			t.Fatalf("seed %d: %v in %+v\n%s", seed, err, got, text)
		}
	}
	if len(answers) < 4 {
		t.Errorf("not every answer came up: %v", answers)
	}
}

// replay reads the steps as the manual describes them, and tests each by brute force.
func (a whyJSON) replay(f *cnf.Formula, starts map[int][]int, assumed []cnf.Lit, factor cnf.Lit) error {
	holds, outer, supposed := map[cnf.Lit]bool{}, []map[cnf.Lit]bool{}, []cnf.Lit{}
	// refutes reports whether clauses contradict what holds and the opposite of l.
	refutes := func(clauses []int, l cnf.Lit) bool {
		g := f.Subset(clauses)
		for known := range holds {
			g.Add(known)
		}
		if l != 0 {
			g.Add(-l)
		}
		return !cnftest.Satisfiable(g)
	}
	for k, s := range a.Steps {
		l, valid := s.Literal/factor, false
		switch s.Kind {
		case "given":
			valid = slices.Contains(assumed, l)
		case "suppose":
			valid, outer, supposed = true, append(outer, maps.Clone(holds)), append(supposed, l)
		case "follows", "conflict":
			valid = len(s.Lines) == 1 && (l == 0) == (s.Kind == "conflict") && slices.ContainsFunc(starts[s.Lines[0]], func(i int) bool {
				open := func(other cnf.Lit) bool { return other.Var() != l.Var() && !holds[other] && !holds[-other] }
				return !slices.ContainsFunc(f.Clause(i), open) && refutes([]int{i}, l)
			})
		case "search":
			valid = len(s.Lines) == 0 && refutes(nil, l) // these formulas are too small to need the solver
		}
		if !valid {
			return fmt.Errorf("step %d is wrong", k+1)
		}
		if n := len(outer) - 1; l == 0 && n >= 0 {
			holds, l, outer, supposed = outer[n], -supposed[n], outer[:n], supposed[:n]
		}
		holds[l] = true
		if ended := len(outer) == 0 && l == a.Literal/factor; ended != (k == len(a.Steps)-1) {
			return fmt.Errorf("at step %d, the argument has ended: %t", k+1, ended)
		} else if ended {
			return nil
		}
	}
	return fmt.Errorf("there are no steps")
}

func TestWhyNamesTheClausesOfASearch(t *testing.T) {
	f := cnftest.Pigeons(6)
	got := askWhy(t, cnftest.DIMACS(f), "-")
	if len(got.Steps) != 1 || got.Steps[0].Kind != "search" || len(got.Steps[0].Lines) != f.Len() {
		t.Errorf("got %+v", got)
	}
}

func TestWhyCanBeUndecided(t *testing.T) {
	hard := cnftest.DIMACS(cnftest.Random3SAT(cnftest.Rand(1), 700, 3100))
	for format, want := range map[string]string{"json": `{"answer":"undecided"}`, "text": "Undecided: "} {
		if r := cnfls(hard, "why", "--timeout", "20ms", "--format", format, "-"); r.status != 3 || !strings.HasPrefix(r.stdout, want) {
			t.Errorf("%s: %+v", format, r)
		}
	}
}
