package cnftest

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Seeded returns a small random formula, with XOR clauses for every third seed.
func Seeded(seed, maxVars int) *cnf.Formula {
	if seed%3 == 0 {
		return RandomXOR(Rand(seed), maxVars)
	}
	return Random(Rand(seed), maxVars)
}

// Satisfiable decides f by brute force.
func Satisfiable(f *cnf.Formula) bool { return len(Models(f)) > 0 }

// Without returns a copy of clauses that lacks the removed ones.
func Without(clauses []int, removed ...int) []int {
	return slices.DeleteFunc(slices.Clone(clauses), func(i int) bool { return slices.Contains(removed, i) })
}

// Vars returns the variables 1 to n.
func Vars(n int) (vars []cnf.Var) {
	for v := range n {
		vars = append(vars, cnf.Var(v+1))
	}
	return vars
}

// SomeVars draws about half of the variables, at times none.
func SomeVars(seed int, f *cnf.Formula) []cnf.Var {
	r := Rand(-seed)
	return slices.DeleteFunc(Vars(f.NumVars), func(cnf.Var) bool { return r.IntN(2) != 0 })
}

// Projections counts the distinct values that the models give to vars.
func Projections(models []cnf.Model, vars []cnf.Var) int {
	distinct := map[string]bool{}
	for _, m := range models {
		var key []byte
		for _, v := range vars {
			key = fmt.Append(key, m[v])
		}
		distinct[string(key)] = true
	}
	return len(distinct)
}

// EngineFunc is an engine that a test plants, since no real one can be made to misbehave.
type EngineFunc func(*cnf.Formula) solvers.Result

// Solve implements [solvers.Engine].
func (e EngineFunc) Solve(_ context.Context, f *cnf.Formula, _ solvers.Options) solvers.Result {
	return e(f)
}

// MemoryMatters fails unless the memory budget reaches the solver in search. A
// solver that must forget its learned clauses does other work, and so polls its
// context another number of times.
func MemoryMatters(t *testing.T, search func(context.Context, solvers.Options) error) {
	t.Helper()
	polls := func(memory int64) int {
		ctx := EndAfter(t, math.MaxInt32)
		if err := search(ctx, solvers.Options{Memory: memory}); err != nil {
			t.Fatal(err)
		}
		return math.MaxInt32 - ctx.Left()
	}
	if ample, again, scarce := polls(1<<28), polls(1<<28), polls(1<<15); ample != again || ample == scarce {
		t.Errorf("polled %d and %d times with ample memory, and %d times with little", ample, again, scarce)
	}
}

// StatusIn returns the one of three values that says what v does across the models.
func StatusIn[S any](models []cnf.Model, v cnf.Var, free, alwaysTrue, alwaysFalse S) S {
	switch {
	case Projections(models, []cnf.Var{v}) == 2:
		return free
	case models[0][v]:
		return alwaysTrue
	}
	return alwaysFalse
}
