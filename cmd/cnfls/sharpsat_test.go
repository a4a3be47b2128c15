package main

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// competitionForm rewrites a file with Cachet's weights so that every literal has a weight.
func competitionForm(t *testing.T, text string) string {
	var clauses, weights strings.Builder
	given := map[string]string{}
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == "w" {
			given[words[1]] = words[2]
		} else {
			clauses.WriteString(line)
		}
	}
	f := cnftest.Read(t, clauses.String())
	for v := cnf.Var(1); int(v) <= f.NumVars; v++ {
		one, positive := big.NewRat(1, 1), big.NewRat(1, 2)
		if weight, ok := given[fmt.Sprint(v)]; ok {
			positive.SetString(weight)
		}
		negative := new(big.Rat).Sub(one, positive)
		if positive.Sign() < 0 {
			positive, negative = one, one
		}
		fmt.Fprintf(&weights, "c p weight %d %s 0\nc p weight %d %s 0\n", v, positive.FloatString(15), -v, negative.FloatString(15))
	}
	return cnftest.DIMACS(f) + weights.String()
}

func TestAWeightedCountAgainstSharpSATTD(t *testing.T) {
	needPeer(t, "sharpSAT")
	if os.Getenv("CNFLS_BENCH") == "" {
		t.Skip("CNFLS_BENCH is not set")
	}
	grid, dir := filepath.Join(os.Getenv("CNFLS_BENCH"), "count", "grid-75-16-1.cnf"), t.TempDir()
	rewritten := filepath.Join(dir, "grid.cnf")
	if err := os.WriteFile(rewritten, []byte(competitionForm(t, cnftest.Text(t, grid))), 0o666); err != nil {
		t.Fatal(err)
	}
	peer := exec.Command("sharpSAT", "-WE", "-decot", "1", "-decow", "100", "-tmpdir", dir, "-cs", "1000", "-prec", "20", rewritten)
	peer.Dir = filepath.Dir(peer.Path) // It runs a program that lies beside it.
	out, err := peer.Output()
	if err != nil {
		t.Fatal(err)
	}
	count := func(output string) *big.Rat {
		line := regexp.MustCompile(`c s exact arb (?:float|frac) (\S+)`).FindStringSubmatch(output)
		if line == nil {
			t.Fatalf("no count in %s", output)
		}
		n, _ := new(big.Rat).SetString(line[1])
		return n
	}
	ours, theirs := count(cnfls("", "count", "--weighted", grid).stdout), count(string(out))
	t.Logf("cnfls: %s; sharpSAT-TD: %s", ours.FloatString(20), theirs.FloatString(20))
	// The peer computes with floating-point numbers.
	if gap := new(big.Rat).Sub(ours, theirs); gap.Abs(gap.Quo(gap, theirs)).Cmp(big.NewRat(1, 1e13)) > 0 {
		t.Error("the counts differ")
	}
}
