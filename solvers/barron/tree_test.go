package barron

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Any order is a valid one, and a random one gives tables of many words.
func TestTreeInRandomOrders(t *testing.T) {
	seen := map[bool]int{}
	for seed := range 150 {
		random := cnftest.Rand(seed)
		f := cnftest.Random3SAT(random, 13, 45+seed%30)
		b, m, sat := read(t, f), newMeter(t.Context()), cnftest.Satisfiable(f)
		order := cnftest.Vars(b.formula.NumVars)
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		seen[sat]++
		if r := newTree(m, b, order).run(m); sat != (r.Verdict == solvers.Sat) || !r.Verdict.Decided() || sat && !cnftest.Satisfies(f, r.Model) {
			t.Fatalf("seed %d: %v, satisfiable is %v", seed, r.Note, sat)
		}
	}
	if seen[true] < 20 || seen[false] < 20 {
		t.Errorf("the sample is one-sided: %v", seen)
	}
}

// The order is compared with one that counts every fill anew.
func TestMinFill(t *testing.T) {
	for seed := range 30 {
		b := read(t, cnftest.Random3SAT(cnftest.Rand(seed), 24, 10+seed))
		linked := map[[2]cnf.Var]bool{}
		link := func(vars []cnf.Var, really bool) (fill int) {
			for _, x := range vars {
				for _, y := range vars {
					if x != y && !linked[[2]cnf.Var{x, y}] {
						fill++
						linked[[2]cnf.Var{x, y}] = really
					}
				}
			}
			return fill
		}
		for _, of := range b.list {
			columns, _ := digits(b.vars(of))
			link(descending(columns), true)
		}
		left := cnftest.Vars(b.formula.NumVars)
		around := func(v cnf.Var) []cnf.Var {
			return slices.DeleteFunc(slices.Clone(left), func(u cnf.Var) bool { return !linked[[2]cnf.Var{u, v}] })
		}
		for _, v := range minFill(newMeter(t.Context()), b, ample) {
			for _, other := range left {
				if link(around(other), false) < link(around(v), false) {
					t.Fatalf("seed %d: %d has less fill than %d", seed, other, v)
				}
			}
			link(around(v), true)
			left = slices.DeleteFunc(left, func(u cnf.Var) bool { return u == v })
		}
		if len(left) > 0 {
			t.Fatalf("seed %d: %v are left out", seed, left)
		}
	}
}

func TestTreeStaysWithinItsMemory(t *testing.T) {
	b := read(t, cnftest.Random3SAT(cnftest.Rand(1), 30, 130))
	if m := newMeter(t.Context()); minFill(m, b, ample) == nil || minFill(m, b, 1<<16) != nil {
		t.Error("the memory makes no difference")
	}
}

// equalities makes the variables from 1 to 60 equal.
func equalities() (text string) {
	for v := 1; v < 60; v++ {
		text += fmt.Sprintln(v, -v-1, 0, -v, v+1, 0)
	}
	return text
}

// Each line names the step that decided, and fits after the engine's name.
func TestWhoAnswers(t *testing.T) {
	var pigeons, long strings.Builder
	pigeons.WriteString(cnftest.DIMACS(cnftest.Pigeons(6)))
	for v := range 60 {
		fmt.Fprint(&long, -v-1, " ")
	}
	for _, c := range []struct{ what, text, want string }{
		{"the head start", "1 2 0 3 4 0", "satisfiable, the boards are compatible"},
		{"the head start", "1 0 -1 2 0 -2 0", "unsatisfiable, the boards are incompatible"},
		{"units", equalities() + "1 0", "satisfiable, no board is left after unit propagation"},
		{"units", equalities() + "1 0 -60 0", "unsatisfiable, unit propagation empties clauses [59]"},
		{"units", equalities() + "1 0 -60 61 62 0 61 -62 0 -61 62 0 -61 -62 0", "unsatisfiable, a board is blocked after unit propagation"},
		{"the join", pigeons.String() + "43 0", "unsatisfiable, the boards are incompatible after unit propagation"},
	} {
		if got := solvers.Run(t.Context(), Engine{}, cnftest.Read(t, c.text), solvers.Options{}).Note.String(); got != c.want {
			t.Errorf("%s: %q, want %q", c.what, got, c.want)
		}
	}
	// Only all false is a solution, and no record of 2^60 candidates fits.
	team := newTeam(read(t, cnftest.Read(t, equalities()+long.String()+"0")), 0, 0, ample)
	if r := team.searches()[1](t.Context()); r.Note.String() != "satisfiable, the scan met a solution" {
		t.Errorf("the scan: %q", r.Note)
	}
	team = newTeam(read(t, cnftest.Read(t, equalities()+"60 0")), 0, 0, ample)
	if r := team.searches()[1](t.Context()); r.Verdict != solvers.Unknown {
		t.Errorf("a scan of the first candidates: %q", r.Note)
	}
}

func TestTheJoinAnswersThePapersExamples(t *testing.T) {
	for _, name := range []string{"phi5", "phi6", "phi7"} {
		for seed := range uint64(30) {
			r := solvers.Run(t.Context(), Engine{}, cnftest.Load(t, cnftest.WorkedPath("barron-"+name+".cnf")), solvers.Options{Seed: seed})
			if !strings.HasSuffix(r.Note.String(), "compatible") {
				t.Fatalf("%s, seed %d: %v", name, seed, r.Note)
			}
		}
	}
}

func TestTheEngineJoinsAsATree(t *testing.T) {
	team := newTeam(read(t, cnftest.Pigeons(4)), 0, 0, ample)
	if r := team.searches()[0](t.Context()); r.Verdict != solvers.Unsat || team.tree == nil || team.join.joined > 0 {
		t.Errorf("%v, by the tree: %v", r.Note, team.tree != nil)
	}
}

func TestClausesGiveCandidates(t *testing.T) {
	team := newTeam(read(t, cnftest.Read(t, "1 -2 3 -4 5 -6 7 -8 9 -10 0 1 0 -2 0 3 0 -4 0 5 0 -6 0 7 0 -8 0 9 0 -10 0")), 0, 0, ample)
	if r := team.searches()[0](t.Context()); r.Note.String() != "satisfiable, a clause's candidate works" {
		t.Error(r.Note)
	}
}
