//go:build linux

package bench

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

// BenchmarkExtremeShapes takes files that invite quadratic work through the
// server and the command line.
func BenchmarkExtremeShapes(b *testing.B) {
	const n = 1_000_000
	var long, hub strings.Builder
	for v := 2; v <= n+1; v++ {
		fmt.Fprint(&long, v, " ")
		fmt.Fprintf(&hub, "%d %d 0\n", 1-2*(v%2), v)
	}
	large, _ := largeText(40)
	header, clauses, _ := strings.Cut(large, "\n")
	shapes := map[string]string{
		"a 2-billion header":          "p cnf 2000000000 2000000000\n1 -2000000000 0\n",
		"a million literals":          fmt.Sprintf("p cnf %d 1\n%s0\n", n+1, long.String()),
		"a million duplicate clauses": fmt.Sprintf("p cnf 3 %d\n%s", n, strings.Repeat("1 -2 3 0\n", n)),
		"a variable in every clause":  fmt.Sprintf("p cnf %d %d\n%s", n+1, n, hub.String()),
		"a 40 MB line":                header + "\n" + strings.ReplaceAll(clauses, "\n", " "),
	}
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		e := startEditor(b)
		var doc *lsptest.Buffer
		line := fmt.Sprintf("%s: verdict %.0f", name, timed(func() {
			doc = e.Open("file:///shape.cnf", shapes[name])
			if verdict := doc.Settled().Verdict(); verdict != "satisfiable" {
				b.Errorf("%s: %s", name, verdict)
			}
		}))
		params := doc.At(1, 0, "range", lsptest.Span(1, 0, 200), "context", lsptest.Object{"diagnostics": []any{}})
		for _, method := range []string{"hover", "documentHighlight", "codeAction", "semanticTokens/range", "documentSymbol"} {
			line += fmt.Sprintf(", %s %.0f", method, timed(func() { lsptest.Call[any](e.Client, "textDocument/"+method, params) }))
		}
		line += fmt.Sprintf(", key %.0f", timed(func() {
			doc.Tell(lsptest.TextEdit{Range: lsptest.Span(1, 0, 0), NewText: "2 "})
			doc.Published("diagnostics", anything)
		}))
		row("%s ms; peak %.0f MB", line, e.memoryMB("VmHWM"))
		e.quit()

		m := measure(b, time.Minute, "sh", "-c", `ulimit -v 3000000; exec "$0" check --timeout 0 "$1"`, binary(), save(b, "shape.cnf", shapes[name]))
		if row("%s: check %.0f ms, peak %.0f MB", name, milliseconds(m.wall), m.peakMB); !strings.Contains(m.stdout, "[satisfiable]") {
			b.Errorf("%s: check ends with %d", name, m.status)
		}
	}
}
