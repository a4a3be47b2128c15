//go:build linux

package bench

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

// BenchmarkWhy asks the server why each dead feature of a Linux kernel is dead.
// It fails above 100 ms at the median or 1 s at worst, and on a step that is left to the solver.
func BenchmarkWhy(b *testing.B) {
	path := cnftest.CorpusPath(b, "feature-models/linux-2.6.33.3.cnf")
	backbone, _ := exec.Command(binary(), "backbone", path).Output() // its status is the verdict
	dead := regexp.MustCompile(`(?m)^b -(\d+)$`).FindAllStringSubmatch(string(backbone), -1)
	if len(dead) == 0 {
		b.Fatal("found no dead features")
	}
	e := startEditor(b)
	doc := e.Open("file:///linux.cnf", cnftest.Text(b, path))
	doc.Settled()
	step := regexp.MustCompile(`(?m)^[ -]*(Suppose|Then|Line|That breaks) `)
	var times, steps, cases []float64
	for _, feature := range dead {
		var answer struct{ Text string }
		params := lsptest.Object{"command": "cnfls.why", "arguments": []any{lsptest.Object{"uri": doc.URI, "variable": feature[1]}}}
		times = append(times, timed(func() { answer = lsptest.Call[struct{ Text string }](e.Client, "workspace/executeCommand", params) }))
		if !strings.Contains(answer.Text, "So no solution has") || strings.Contains(answer.Text, "The solver proves") {
			b.Errorf("variable %s has no argument that can be read:\n%s", feature[1], answer.Text)
		}
		steps = append(steps, float64(len(step.FindAllString(answer.Text, -1))))
		cases = append(cases, float64(strings.Count(answer.Text, "Suppose ")))
		e.Drain()
	}
	b.ReportMetric(float64(len(dead)), "dead")
	for unit, values := range map[string][]float64{"ms": times, "steps": steps, "cases": cases} {
		b.ReportMetric(percentile(values, 50), "median-"+unit)
		b.ReportMetric(percentile(values, 90), "p90-"+unit)
		b.ReportMetric(percentile(values, 100), "worst-"+unit)
	}
	if median, worst := percentile(times, 50), percentile(times, 100); median > 100 || worst > 1000 {
		b.Errorf("took %.0f ms at the median, and %.0f ms at worst", median, worst)
	}
}
