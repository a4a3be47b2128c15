package query_test

import (
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

func TestAllSolutionsListsEachOnce(t *testing.T) {
	for seed := range 600 {
		f := cnftest.Seeded(seed, 9)
		models := cnftest.Models(f)
		if len(models) == 0 {
			continue
		}
		p := query.Problem{Formula: f, Projected: seed%2 == 0, Shown: cnftest.Vars(f.NumVars)}
		if p.Projected {
			p.Shown = cnftest.SomeVars(seed, f)
		}
		all := must(query.AllSolutions(p, models[seed%len(models)], solvers.Options{}))
		var listed []cnf.Model
		for {
			m, err := all.Next(cnftest.EndAfter(t, len(listed)%3))
			if work.Interrupted(err) {
				m, err = all.Next(t.Context())
			}
			if err != nil || m != nil && !cnftest.Satisfies(f, m) {
				t.Fatalf("seed %d: %v, %v", seed, m, err)
			}
			if m == nil {
				break
			}
			listed = append(listed, m)
		}
		if want := cnftest.Projections(models, p.Shown); len(listed) != want || cnftest.Projections(listed, p.Shown) != want {
			t.Fatalf("seed %d: listed %v, want %d", seed, listed, want)
		}
	}
}
