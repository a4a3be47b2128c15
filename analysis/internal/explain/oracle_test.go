package explain

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/cnfls/cnfls/internal/cnftest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// randomFormula has XOR clauses for every third seed.
func randomFormula(seed, maxVars int) *cnf.Formula {
	if seed%3 == 0 {
		return cnftest.RandomXOR(cnftest.Rand(seed), maxVars)
	}
	return cnftest.Random(cnftest.Rand(seed), maxVars)
}

func satisfiable(f *cnf.Formula) bool { return len(cnftest.Models(f)) > 0 }

func without(clauses []int, removed ...int) []int {
	return slices.DeleteFunc(slices.Clone(clauses), func(i int) bool { return slices.Contains(removed, i) })
}

// fuse is a context that ends after a number of polls, which interrupts work
// at a repeatable point. The contexts made from it end with it, and their
// polls do not count.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	polls  atomic.Int64
}

func newFuse(t *testing.T, polls int) *fuse {
	f := &fuse{}
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.polls.Store(int64(polls))
	return f
}

func (f *fuse) Err() error {
	if f.polls.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}
