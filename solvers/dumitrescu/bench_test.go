package dumitrescu

import (
	"fmt"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// planted draws 3-SAT at 4.25 clauses a variable, among those that a hidden
// assignment satisfies.
func planted(seed, numVars int) *cnf.Formula {
	r := cnftest.Rand(seed)
	hidden := cnf.NewModel(numVars)
	for v := range hidden {
		hidden[v] = r.IntN(2) == 0
	}
	f := &cnf.Formula{NumVars: numVars}
	for 4*f.Len() < 17*numVars {
		if c := cnftest.Random3SAT(r, numVars, 1).Clause(0); hidden.Satisfies(c) {
			f.Add(c...)
		}
	}
	return f
}

// solvePlanted reports how many of 20 planted formulas of each size e solves in
// 200,000 steps. The figures do not depend on the machine.
func solvePlanted(b *testing.B, e Engine) {
	for _, numVars := range []int{20, 50, 100, 200} {
		solved := 0
		for seed := range 20 * b.N {
			a := start(b, planted(seed%20, numVars), 1000+seed%20)
			if e.run(a, 200_000); a.solved() {
				solved++
			}
		}
		b.ReportMetric(float64(solved/b.N), fmt.Sprintf("solved/n=%03d", numVars))
	}
}

// BenchmarkM is the measurement behind DefaultM.
func BenchmarkM(b *testing.B) {
	for _, m := range []int{1, 2, 3, 4, 5, 7, 8, 16} {
		b.Run(fmt.Sprint("M=", m), func(b *testing.B) { solvePlanted(b, Engine{M: m}) })
	}
}

var methodNames = []string{"valuation", "schoening", "climb", "sparrow"}

func BenchmarkPlanted(b *testing.B) {
	for method, name := range methodNames {
		b.Run(name, func(b *testing.B) { solvePlanted(b, Engine{Method(method), DefaultM}) })
	}
}

// BenchmarkCorpus reports the time of a run, over its seeds, and the share that
// finds a solution. On uuf250-01 that is the time of the whole step limit.
func BenchmarkCorpus(b *testing.B) {
	for _, file := range []string{"satlib-uf/uf20-01.cnf", "satlib-uuf/uuf250-01.cnf"} {
		f := cnftest.Load(b, cnftest.CorpusPath(b, file))
		for method, name := range methodNames {
			b.Run(file+"/"+name, func(b *testing.B) {
				var seed, solved uint64
				for ; b.Loop(); seed++ {
					if solvers.Run(b.Context(), Engine{Method: Method(method)}, f, solvers.Options{Seed: seed}).Verdict == solvers.Sat {
						solved++
					}
				}
				b.ReportMetric(float64(solved)/float64(seed), "solved/op")
			})
		}
	}
}
