package main

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func listOf(vars []cnf.Var) string { return strings.Trim(fmt.Sprint(vars), "[]") }

// TestWeightedCountsAgainstBruteForce also counts what fmt and simplify make of each file.
func TestWeightedCountsAgainstBruteForce(t *testing.T) {
	manyRuns(t)
	for seed := range 24 {
		f := cnftest.Seeded(seed, 6)
		if seed%8 > 1 { // Most of those have no solution.
			f = f.Subset(cnftest.Rand(seed).Perm(f.Len())[:f.Len()/2])
		}
		weights, vars := cnftest.SomeWeights(seed, f), cnftest.Vars(f.NumVars)
		var lines strings.Builder
		form := []string{"c p weight %d %v 0\n", "w  %d %v\n", "w %d\t%v 0 c why\n"}[seed/2%3]
		for _, v := range vars {
			for _, l := range []cnf.Lit{v.Lit(true), v.Lit(false)} {
				if weights[l] == nil {
					weights[l] = big.NewRat(1, 1)
				}
				fmt.Fprintf(&lines, form, l, weights[l])
			}
		}
		edits := [][]string{{"fmt", "-"}, {"simplify", "--keep", "solutions", "-"}}
		if seed%4 > 1 {
			vars, edits = cnftest.SomeVars(seed, f), append(edits, []string{"simplify", "--keep", "satisfiability", "-"})
			fmt.Fprintf(&lines, "vp %s 0\n", listOf(vars))
		}
		text := cnftest.DIMACS(f) + lines.String()
		if seed/2%3 == 2 && f.NumVars > 0 {
			text = strings.Replace(text, "p cnf", "p wcnf", 1)
		}
		models := cnftest.Models(f)
		want, status := fmt.Sprintf("c s exact arb frac %v\n", cnftest.WeightedSum(models, vars, weights)), 10
		if len(models) == 0 {
			status = 20
		}
		texts := []string{text}
		for _, args := range edits {
			texts = append(texts, cnfls(text, args...).stdout)
		}
		for _, text := range texts {
			if r := cnfls(text, "count", "--weighted", "-"); !strings.HasSuffix(r.stdout, want) || r.status != status {
				t.Fatalf("seed %d: got %+v, want %sfor\n%s", seed, r, want, text)
			}
		}
	}
}

func TestProjectedCountsAgainstClasp(t *testing.T) {
	manyRuns(t)
	needPeer(t, "clasp")
	for seed := range 6 {
		r := cnftest.Rand(seed)
		numVars := 60 + 8*seed
		text := cnftest.DIMACS(cnftest.Random3SAT(r, numVars, numVars*37/10))
		var shown []cnf.Var
		for _, v := range r.Perm(numVars)[:12] {
			shown = append(shown, cnf.Var(v+1))
		}
		header, clauses, _ := strings.Cut(text, "\n")
		peer := program("clasp", fmt.Sprintf("%s\nc project %s\n%s", header, listOf(shown), clauses), "-n0", "-q", "--project", "--parse-ext")
		models := regexp.MustCompile(`Models +: (\d+)\n`).FindStringSubmatch(peer.stdout)
		if models == nil {
			t.Fatalf("seed %d: clasp gave %+v", seed, peer)
		}
		form := []string{"c ind %s 0 the inputs\n", "C P SHOW %s 0\n", "vp %s 0\n"}[seed%3]
		list := listOf(shown)
		if seed > 2 {
			list = strings.ReplaceAll(list, " ", ", ")
		}
		if got := cnfls(text+fmt.Sprintf(form, list), "count", "-"); !strings.HasSuffix(got.stdout, "c s exact arb int "+models[1]+"\n") {
			t.Errorf("seed %d: got %+v, and clasp %s", seed, got, models[1])
		}
	}
}
