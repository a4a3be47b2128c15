//go:build linux

package bench

import (
	"fmt"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

// BenchmarkAssume assumes one variable of a large feature model after another,
// on or off, and waits for the answer that says how many values that implies.
func BenchmarkAssume(b *testing.B) {
	const numVars = 6467
	doc := startEditor(b).Open("file:///linux.cnf", cnftest.Text(b, cnftest.CorpusPath(b, "feature-models/linux-2.6.33.3.cnf")))
	execute := func(command string, argument lsptest.Object) string {
		argument["uri"] = doc.URI
		params := lsptest.Object{"command": command, "arguments": []any{argument}}
		return lsptest.Call[struct{ Message string }](doc.Client, "workspace/executeCommand", params).Message
	}
	doc.Saying("engine/tsukimoto", "")
	execute("cnfls.showBackbone", lsptest.Object{})
	var times []float64
	for r := cnftest.Rand(1); len(times) < 50; {
		doc.Drain()
		times = append(times, timed(func() {
			answer := execute("cnfls.assume", lsptest.Object{"clear": true, "literals": cnftest.RandomClause(r, numVars, 1)})
			if !strings.Contains(answer, "implies") && !strings.Contains(answer, "no solution has") {
				b.Errorf("no whole answer: %s", answer)
			}
		}))
	}
	b.ReportMetric(percentile(times, 50), "median-ms")
	b.ReportMetric(percentile(times, 95), "p95-ms")
	b.ReportMetric(percentile(times, 100), "worst-ms")
}

// BenchmarkSolutions lists solutions of each feature model to /dev/null, and
// three times as many to see that the memory stays.
func BenchmarkSolutions(b *testing.B) {
	for _, c := range cnftest.Corpus(b) {
		if path.Base(path.Dir(c.Path)) != "feature-models" {
			continue
		}
		list := func(limit int) measurement {
			m := measure(b, time.Minute, "sh", "-c", `exec "$0" solutions --limit "$1" "$2" >/dev/null`, binary(), fmt.Sprint(limit), c.Path)
			if m.status != 10 {
				b.Errorf("%s: status %d", c.Name, m.status)
			}
			return m
		}
		m := list(100_000)
		row("%-36s %.2f s, %.0f MB; %.0f MB for 300,000", c.Name, m.wall.Seconds(), m.peakMB, list(300_000).peakMB)
	}
}
