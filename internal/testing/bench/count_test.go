//go:build linux

package bench

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

var exactCount = regexp.MustCompile(`c s exact arb int (\d+)`)

// countWithin runs a counter in a folder for at most 10 s of CPU time. The count is "" if no run has finished.
func countWithin(b *testing.B, dir string, command ...string) (count string, seconds float64) {
	seconds = medianOfRuns(b, func() float64 {
		m := measure(b, 10*time.Minute, "sh", append([]string{"-c", `cd "$0" && ulimit -t 10 && exec "$@"`, dir}, command...)...)
		if line := exactCount.FindStringSubmatch(m.stdout); line != nil {
			count = line[1]
		}
		return m.cpu.Seconds()
	})
	return count, seconds
}

func countingFiles(b *testing.B) string {
	if os.Getenv("CNFLS_BENCH") == "" {
		b.Skip("CNFLS_BENCH is not set")
	}
	return filepath.Join(os.Getenv("CNFLS_BENCH"), "count")
}

// BenchmarkExactCount counts each file, beside sharpSAT-TD if that is on the PATH.
func BenchmarkExactCount(b *testing.B) {
	files, err := filepath.Glob(filepath.Join(countingFiles(b), "*.cnf"))
	if err != nil || len(files) == 0 {
		b.Fatalf("found no files: %v", err)
	}
	peer, absent := exec.LookPath("sharpSAT")
	for _, path := range files {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".cnf"), func(b *testing.B) {
			ours, seconds := countWithin(b, ".", binary(), "count", "--timeout", "10m", path)
			row("%-22s %5.2f s, finished: %t", filepath.Base(path), seconds, ours != "")
			text := cnftest.Text(b, path)
			if absent != nil || strings.Contains(text, "c ind ") { // The peer does not project.
				return
			}
			plain := save(b, path, cnftest.DIMACS(cnftest.Read(b, regexp.MustCompile(`(?m)^w\s.*$`).ReplaceAllString(text, ""))))
			theirs, seconds := countWithin(b, filepath.Dir(peer), peer, "-decot", "1", "-decow", "100", "-tmpdir", scratch, "-cs", "2000", plain)
			if row("%-22s %5.2f s, finished: %t", "  sharpSAT-TD", seconds, theirs != ""); ours != "" && theirs != "" && ours != theirs {
				b.Errorf("cnfls counts %s, and the peer %s", ours, theirs)
			}
		})
	}
}

// BenchmarkRecount follows a feature model through eight edits with one counter.
// They are on top of one another, and by turns delete a clause, or add one that
// links two variables. Each is set against a cold count of the same version.
// A count stops after 10 s.
func BenchmarkRecount(b *testing.B) {
	var paths []string
	for _, name := range []string{"cdl-ea2468", "decisionmaking", "erp", "freebsd-8"} {
		paths = append(paths, filepath.Join(countingFiles(b), name+".cnf"))
	}
	for _, name := range []string{"automotive01", "busybox-1.18.0", "ecos-icse11", "fiasco-berger"} {
		paths = append(paths, cnftest.CorpusPath(b, "feature-models/"+name+".cnf"))
	}
	var all [2][]float64
	for _, path := range paths {
		count := func(counter *query.Counter, f *cnf.Formula) (query.Total, float64) {
			runtime.GC()
			ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
			defer cancel()
			start := ownCPU(b)
			total, err := counter.Count(ctx, query.Problem{Formula: f}, solvers.Options{})
			if err != nil {
				b.Fatalf("%s: %v", path, err)
			}
			return total, milliseconds(ownCPU(b) - start)
		}
		f, r, counter := cnftest.Load(b, path), cnftest.Rand(1), new(query.Counter)
		_, first := count(counter, f)
		var ratios []float64
		for edit := range 8 {
			if f = f.Subset(slices.Sorted(slices.Values(r.Perm(f.Len())[1-edit%2:]))); edit%2 == 1 {
				f.Add(cnftest.RandomClause(r, f.NumVars, 2)...)
			}
			got, warm := count(counter, f)
			want, cold := count(new(query.Counter), f)
			if got.Exact && want.Exact && got.N.Cmp(want.N) != 0 {
				b.Errorf("%s, edit %d: %d after the edit, but %d from cold", path, edit, got.N, want.N)
			}
			ratios, all[edit%2] = append(ratios, warm/cold), append(all[edit%2], warm/cold)
		}
		row("%-22s cold %5.0f ms; after an edit %.2f times at the median, %.2f at worst", filepath.Base(path), first, percentile(ratios, 50), percentile(ratios, 100))
	}
	b.ReportMetric(percentile(slices.Concat(all[:]...), 50), "x-cold-median")
	b.ReportMetric(percentile(all[0], 50), "x-cold-deleting")
	b.ReportMetric(percentile(all[1], 50), "x-cold-adding")
}

func ownCPU(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkCountShapes counts a ladder and a star, and both at ten times the size.
func BenchmarkCountShapes(b *testing.B) {
	for name, shape := range map[string]func(cnf.Lit) *cnf.Formula{"ladder": cnftest.Ladder, "star": cnftest.Star} {
		var seconds []float64
		for _, n := range []cnf.Lit{2_000, 20_000, 200_000} {
			count, s := countWithin(b, ".", binary(), "count", save(b, fmt.Sprint(name, n), cnftest.DIMACS(shape(n))))
			if seconds = append(seconds, s); count == "" {
				b.Errorf("%s of %d: no count", name, n)
			}
		}
		row("%s: %.2f s; %.1f and %.1f times", name, seconds, seconds[1]/seconds[0], seconds[2]/seconds[1])
	}
}

// BenchmarkLadderBackbone finds the backbone of a ladder, and at ten times the size.
func BenchmarkLadderBackbone(b *testing.B) {
	var seconds []float64
	for _, n := range []cnf.Lit{2_000, 20_000, 200_000} {
		seconds = append(seconds, medianSeconds(b, 10, binary(), "backbone", save(b, fmt.Sprint("ladder", n), cnftest.DIMACS(cnftest.Ladder(n)))))
	}
	row("%.2f s; %.1f and %.1f times", seconds, seconds[1]/seconds[0], seconds[2]/seconds[1])
}
