package ufuoma

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// In each formula, only the part of the choice that is named gives the wanted variable.
func TestEachPartOfTheChoice(t *testing.T) {
	worked := func(name string) string { return cnftest.Text(t, cnftest.WorkedPath("ufuoma-"+name+".cnf")) }
	// The cheapest variable is 9, which no step of the paper offers.
	const cheap = " 9 -10 0 -9 10 0"
	for _, c := range []struct {
		part, text string
		v          cnf.Var
		step       int
	}{
		{"Rule 9 before Rule 10", "1 2 0 -1 -5 6 0 -3 -4 0 3 4 -5 0" + cheap, 3, 4},
		{"the most frequent literal", worked("7.4"), 6, 4},
		{"Rule 10", worked("7.5") + cheap, 6, 7},
		{"the first clause in alphabetical order", "3 4 0 1 2 0 -1 -3 5 0 -2 -4 5 0", 1, 7},
		{"the fewest resolvents", worked("7.2"), 2, 7},
		{"step 8", worked("7.8") + cheap, 1, 8},
		{"step 8 leaves the negative clause's own variables", "1 -2 0 2 -1 0 1 2 0 -1 -2 0 2 -3 0 3 -1 0 3 -2 0", 3, 8},
		{"the cheapest", "1 -2 0 2 -1 0 1 2 0 -1 -2 0" + cheap, 9, 0},
	} {
		if got := newStore(t.Context(), cnftest.Read(t, c.text), tidyOnly, nil).choose(); got.v != c.v || got.step != c.step {
			t.Errorf("%s: chose %d by step %d, want %d by step %d", c.part, got.v, got.step, c.v, c.step)
		}
	}
}

func TestChoiceSparesProtectedVariables(t *testing.T) {
	f := cnftest.Read(t, "1 2 0 -1 -2 0")
	if got, _ := Choose(t.Context(), f, []bool{1: true, 2: false}); got != 2 {
		t.Errorf("chose %d with 1 protected", got)
	}
	if got, _ := Choose(t.Context(), f, []bool{1: true, 2: true}); got != 0 {
		t.Errorf("chose %d with all protected", got)
	}
}

func TestChoicePassesOverACostlyVariable(t *testing.T) {
	f := &cnf.Formula{}
	for v := cnf.Lit(2); v < 23; v++ {
		f.Add(-1, -v)
		f.Add(1, v+30)
	}
	if got, _ := Choose(t.Context(), f, nil); got != 2 {
		t.Errorf("chose %d, though 1 has %d resolvents", got, 21*21)
	}
}

// A ladder of parity constraints stays narrow only if it is eliminated from its ends.
func TestRankingKeepsAParityChainNarrow(t *testing.T) {
	const rungs = 60
	var text strings.Builder
	parity := func(odd bool, a, b, c int) {
		for signs := range 8 {
			if x, y, z := signs&1, signs>>1&1, signs>>2; (x+y+z)%2 == 0 == odd {
				fmt.Fprintln(&text, a*(1-2*x), b*(1-2*y), c*(1-2*z), 0)
			}
		}
	}
	// The rungs have the lowest numbers, and each variable is in two constraints.
	for i := range rungs {
		parity(i == 0, 1+i, 1+rungs+i, 1+rungs+(i+1)%rungs)
		parity(false, 1+i*7%rungs, 1+2*rungs+i*7%rungs, 1+2*rungs+(i*7+1)%rungs)
	}
	r := solvers.Run(cnftest.EndAfter(t, 200), Engine{}, cnftest.Read(t, text.String()), solvers.Options{})
	if r.Verdict != solvers.Unsat {
		t.Error(r.Note)
	}
}

func TestRankingGoesByNeighbours(t *testing.T) {
	// Variable 1 has the fewest resolvents, and 6 the fewest neighbours.
	f := cnftest.Read(t, "1 2 3 0 -1 4 5 0  6 2 3 0 6 -2 -3 0 -6 2 -3 0 -6 -2 3 0  2 -4 -5 0 3 4 -5 0 -3 -4 5 0")
	if v := newRanking(newStore(t.Context(), f, tidyOnly, nil)).next(); v != 6 {
		t.Errorf("ranked %d first", v)
	}
}

func TestWidenedRule0ShortensResolvents(t *testing.T) {
	s := newStore(t.Context(), cnftest.Read(t, "1 2 3 0 -1 4 0 2 -4 0"), tidyOnly, nil)
	s.widened = true
	if s.eliminate(1); fmt.Sprint(words(s.result().Formula)) != "[2 -4 0 2 3 0]" {
		t.Errorf("got %q", words(s.result().Formula))
	}
}
