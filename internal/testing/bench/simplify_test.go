//go:build linux

package bench

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// BenchmarkClausesLeft compares simplify with three rounds of CaDiCaL's preprocessing.
func BenchmarkClausesLeft(b *testing.B) {
	if _, err := exec.LookPath("cadical"); err != nil {
		b.Skip("cadical is not installed")
	}
	for _, set := range []struct{ variable, folder string }{{"CNFLS_CORPUS", "industrial"}, {"CNFLS_BENCH", "solve"}} {
		b.Run(set.folder, func(b *testing.B) {
			if os.Getenv(set.variable) == "" {
				b.Skip(set.variable, " is not set")
			}
			paths, err := filepath.Glob(filepath.Join(os.Getenv(set.variable), set.folder, "*.cnf"))
			if err != nil || len(paths) == 0 {
				b.Fatalf("found no files in %s: %v", set.folder, err)
			}
			compareClausesLeft(b, paths)
		})
	}
}

func compareClausesLeft(b *testing.B, paths []string) {
	var logRatios, files, ourTime, theirTime float64
	for _, path := range paths {
		f := cnftest.Load(b, path)
		if f.HasXOR() {
			continue
		}
		name, output := filepath.Base(path), filepath.Join(scratch, "left.cnf")
		path = save(b, name, cnftest.DIMACS(f))
		ours, m := medianCPU(b, binary(), "simplify", "--keep", "satisfiability", path)
		theirs, peer := medianCPU(b, "cadical", "-q", "-n", "-f", "-P3", "-c", "0", "-o", output, path)
		if m.status != 0 || peer.status != 0 && peer.status != 10 && peer.status != 20 {
			b.Fatalf("%s: cnfls ends with %d, CaDiCaL with %d", name, m.status, peer.status)
		}
		left := cnftest.Read(b, m.stdout).Len()
		if peer.status != 0 {
			row("%-48s %7d clauses, %7d left; CaDiCaL decides it, so it is left out", name, f.Len(), left)
			continue
		}
		peerLeft := cnftest.Load(b, output).Len()
		row("%-48s %7d clauses, %7d left in %.2f s; CaDiCaL %7d in %.2f s", name, f.Len(), left, ours, peerLeft, theirs)
		logRatios += math.Log(float64(max(left, 1)) / float64(max(peerLeft, 1)))
		files, ourTime, theirTime = files+1, ourTime+ours, theirTime+theirs
	}
	b.ReportMetric(files, "files")
	b.ReportMetric(math.Exp(logRatios/files), "x-cadical-clauses")
	b.ReportMetric(ourTime, "cnfls-cpu-s")
	b.ReportMetric(theirTime, "cadical-cpu-s")
}

// medianCPU runs a program three times, and returns the median of its CPU seconds and the last run.
func medianCPU(b *testing.B, name string, args ...string) (seconds float64, last measurement) {
	var times []float64
	for range 3 {
		last = measure(b, time.Minute, name, args...)
		times = append(times, last.cpu.Seconds())
	}
	return percentile(times, 50), last
}
