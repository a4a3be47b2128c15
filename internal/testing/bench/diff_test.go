//go:build linux

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// BenchmarkDiff compares each version of a feature model with each later one.
func BenchmarkDiff(b *testing.B) {
	dir := os.Getenv("CNFLS_BENCH")
	if dir == "" {
		b.Skip("CNFLS_BENCH is not set")
	}
	versions, err := filepath.Glob(filepath.Join(dir, "history", "*.cnf"))
	if err != nil || len(versions) < 2 {
		b.Fatalf("found %d versions in %s: %v", len(versions), dir, err)
	}
	for i, old := range versions {
		for _, later := range versions[i+1:] {
			counted, cpu := 0, []float64{}
			ms := medianOfFive(func() float64 {
				m := measure(b, time.Minute, binary(), "diff", old, later)
				if counted += strings.Count(m.stdout, "\nCount: "); m.status != 1 {
					b.Errorf("%s to %s: status %d", old, later, m.status)
				}
				cpu = append(cpu, milliseconds(m.cpu))
				return milliseconds(m.wall)
			})
			row("%s to %s: %.0f ms, %.0f ms of CPU, with counts in %d runs of 5", filepath.Base(old), filepath.Base(later), ms, percentile(cpu, 50), counted)
		}
	}
}

// BenchmarkSinceSaved adds a unit clause or deletes a clause, times the lens from that edit, and undoes it.
func BenchmarkSinceSaved(b *testing.B) {
	text := cnftest.Text(b, cnftest.CorpusPath(b, "feature-models/linux-2.6.33.3.cnf"))
	file, r := dimacs.Parse(text), cnftest.Rand(1)
	doc := startEditor(b).Open("file://"+save(b, "linux.cnf", text), text)
	doc.Settled()
	var times []float64
	for i := range 12 {
		line := file.LineOf(file.Clause(r.IntN(file.NumClauses())).Span().Start)
		edit := lsptest.TextEdit{Range: lsptest.Span(line, 0, 0), NewText: fmt.Sprintf("%d 0\n", -cnf.Lit(1+r.IntN(file.NumVars())))}
		undo := lsptest.TextEdit{Range: lsptest.Range{Start: lsptest.Position{Line: line}, End: lsptest.Position{Line: line + 1}}}
		if i%2 == 1 {
			edit.NewText = file.Slice(file.Line(line)) + "\n"
			edit, undo = undo, edit
		}
		var title string
		times = append(times, timed(func() {
			doc.Tell(edit)
			doc.AwaitLens("since saved", func(shown string) bool { title = shown; return true })
		}))
		row("%.0f ms: %s", times[i], title)
		doc.Tell(undo)
		doc.Settled()
	}
	b.ReportMetric(percentile(times, 50), "median-ms")
	b.ReportMetric(percentile(times, 100), "worst-ms")
}
