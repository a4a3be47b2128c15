package gubin

import (
	"fmt"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// BenchmarkFixedPoint compares the ways to deplete, building the matrix included.
func BenchmarkFixedPoint(b *testing.B) {
	for _, name := range []string{"satlib-uf/uf20-01.cnf", "satlib-uf/uf50-01.cnf", "satlib-uuf/uuf50-01.cnf"} {
		f := cnftest.Load(b, cnftest.CorpusPath(b, name))
		b.Run(name+"/bitsets", func(b *testing.B) {
			for b.Loop() {
				depleted(b, f, TruthTable)
			}
		})
		b.Run(name+"/triangles", func(b *testing.B) {
			for b.Loop() {
				if err := NewMatrix(f, TruthTable).depleteTriangles(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"/cell-by-cell", func(b *testing.B) {
			for b.Loop() {
				newPlain(NewMatrix(f, TruthTable)).deplete()
			}
		})
	}
}

// BenchmarkRows depletes random 3-SAT at the threshold, by size.
func BenchmarkRows(b *testing.B) {
	for _, vars := range []int{10, 20, 30, 40, 50, 60, 75, 100, 200} {
		const samples = 5
		clauses := vars * 426 / 100
		b.Run(fmt.Sprint(7*clauses), func(b *testing.B) {
			for n := 0; b.Loop(); n++ {
				depleted(b, cnftest.Random3SAT(cnftest.Rand(n%samples), vars, clauses), TruthTable)
			}
		})
	}
}
