package tsukimoto

import (
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
)

// BenchmarkSolve times the count and the model.
func BenchmarkSolve(b *testing.B) {
	for _, c := range corpusCounts {
		b.Run(c.name, func(b *testing.B) {
			f := cnftest.Load(b, cnftest.CorpusPath(b, c.name))
			for b.Loop() {
				if r := solvers.Run(b.Context(), Engine{}, f, solvers.Options{}); !r.Verdict.Decided() || r.Count.Int64() != c.models {
					b.Fatal(r.Note)
				}
			}
		})
	}
}

// BenchmarkCount times the count or the refusal of the files that are made for
// counting. A refused file has 0 digits.
func BenchmarkCount(b *testing.B) {
	for _, c := range cnftest.Corpus(b) {
		if !strings.HasPrefix(c.Name, "model-counting/") && !strings.HasPrefix(c.Name, "feature-models/") {
			continue
		}
		b.Run(c.Name, func(b *testing.B) {
			f, digits := cnftest.Load(b, c.Path), 0
			for b.Loop() {
				if count, err := Count(b.Context(), f, 0); err == nil {
					digits = len(count.String())
				}
			}
			b.ReportMetric(float64(digits), "digits")
		})
	}
}
