//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestAnExternalRefutationStandsOnlyWithoutOurSolution(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		status int
		says   string
	}{
		"satisfiable":         {"p cnf 2 2\n1 2 0\n-1 0\n", 10, "s SATISFIABLE"},
		"too hard to dispute": {cnftest.DIMACS(cnftest.Random3SAT(cnftest.Rand(1), 700, 3100)), 20, "according to sh"},
	} {
		got := cnfls(c.text, "solve", "--external", "sh", "--external=-c", "--external", "echo s UNSATISFIABLE", "-")
		if got.status != c.status || !strings.Contains(got.stdout, c.says) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
