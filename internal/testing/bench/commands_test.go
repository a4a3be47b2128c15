//go:build linux

package bench

import (
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/analysis"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// BenchmarkEngines runs each engine on the corpus with the editor's default budget.
func BenchmarkEngines(b *testing.B) {
	files, budget := solvable(b), analysis.DefaultSettings().EngineTimeout.String()
	for _, engine := range analysis.EngineNames() {
		if engine == "external" {
			continue
		}
		b.Run(engine, func(b *testing.B) {
			counts, peak := map[string]float64{"SAT": 0, "UNSAT": 0, "skipped": 0}, 0.0
			for _, c := range files {
				m := measure(b, time.Minute, binary(), "solve", "--engine", engine, "--timeout", budget, c.Path)
				verdict := map[int]string{10: "SAT", 20: "UNSAT"}[m.status]
				switch peak = max(peak, m.peakMB); {
				case verdict != "" && c.Verdict != "UNKNOWN" && verdict != c.Verdict || verdict == "" && m.status != 0:
					b.Errorf("%s is %s: status %d", c.Name, c.Verdict, m.status)
				case verdict != "":
					counts[verdict]++
				case strings.Contains(m.stdout, ": skipped"):
					counts["skipped"]++
				}
			}
			for name, n := range counts {
				b.ReportMetric(n, name)
			}
			b.ReportMetric(float64(len(files)), "files")
			b.ReportMetric(peak, "peak-MB")
		})
	}
}

// BenchmarkCore sums over the unsatisfiable files that picomus finishes in 20 s.
func BenchmarkCore(b *testing.B) {
	var ours, theirs, files float64
	for _, c := range solvable(b) {
		if c.Verdict != "UNSAT" {
			continue
		}
		path := save(b, c.Name, cnftest.DIMACS(cnftest.Load(b, c.Path)))
		peer := measure(b, 20*time.Second, "picomus", path)
		if peer.timedOut {
			continue
		}
		m := measure(b, 10*time.Minute, binary(), "core", path)
		if !strings.HasPrefix(m.stdout, "c A minimal") {
			b.Errorf("%s: %.100s", c.Name, m.stdout)
		}
		if ours, theirs, files = ours+m.wall.Seconds(), theirs+peer.wall.Seconds(), files+1; max(m.wall, peer.wall) > 200*time.Millisecond {
			row("%-44s %6.2f s, picomus %6.2f s", c.Name, m.wall.Seconds(), peer.wall.Seconds())
		}
	}
	b.ReportMetric(files, "files")
	b.ReportMetric(ours, "cnfls-s")
	b.ReportMetric(theirs, "picomus-s")
}

// BenchmarkCommands times whole commands on single files.
func BenchmarkCommands(b *testing.B) {
	const linux, ibm = "feature-models/linux-2.6.33.3.cnf", "industrial/stric-bmc-ibm-12.cnf"
	for _, c := range []struct {
		command, file string
		status        int
	}{
		{"backbone", linux, 10},
		{"simplify", linux, 0},
		{"simplify --keep satisfiability", linux, 0},
		{"simplify", ibm, 0},
		{"simplify --keep satisfiability", ibm, 0},
		{"solve --engine tsukimoto", "satlib-dubois/dubois100.cnf", 20},
		{"solve --engine tsukimoto", "satlib-pret/pret150_75.cnf", 20},
		{"solve --engine tsukimoto", "satlib-uf/uf20-01.cnf", 10},
		{"solve --engine gubin", "satlib-uf/uf20-01.cnf", 10},
		{"solve --engine ufuoma", "satlib-uf/uf20-01.cnf", 10},
		{"solve --engine barron", "satlib-uf/uf20-01.cnf", 10},
		{"solve --engine dumitrescu", "satlib-uf/uf20-01.cnf", 10},
	} {
		row("%s %s: %.0f ms", c.command, c.file, medianOfFive(func() float64 {
			m := measure(b, time.Minute, binary(), append(strings.Fields(c.command), cnftest.CorpusPath(b, c.file))...)
			if m.status != c.status {
				b.Errorf("%s %s: status %d", c.command, c.file, m.status)
			}
			return milliseconds(m.wall)
		}))
	}
}
