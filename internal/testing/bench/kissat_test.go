//go:build linux

package bench

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

const solveLimit = time.Minute

// solveFile is a file of solve/ in the folder that CNFLS_BENCH names.
type solveFile struct {
	name, path string
	status     int // of a solver that gets it right
}

// solveFiles reads the manifest. CNFLS_FILES, if set, is a pattern for the names.
func solveFiles(b *testing.B) (files []solveFile) {
	dir := os.Getenv("CNFLS_BENCH")
	if dir == "" {
		b.Skip("CNFLS_BENCH is not set")
	}
	for line := range strings.Lines(cnftest.Text(b, filepath.Join(dir, "manifest.tsv"))) {
		fields := strings.Split(line, "\t")
		chosen, err := filepath.Match("solve/"+cmp.Or(os.Getenv("CNFLS_FILES"), "*"), fields[0])
		if err != nil {
			b.Fatalf("CNFLS_FILES: %v", err)
		}
		if chosen {
			files = append(files, solveFile{filepath.Base(fields[0]), filepath.Join(dir, fields[0]), map[string]int{"SAT": 10, "UNSAT": 20}[fields[2]]})
		}
	}
	return files
}

// plainSolveFiles leaves out the files with XOR lines, which Kissat cannot read.
func plainSolveFiles(b *testing.B) []solveFile {
	return slices.DeleteFunc(solveFiles(b), func(f solveFile) bool { return cnftest.Load(b, f.path).HasXOR() })
}

func hasKissat() bool {
	_, err := exec.LookPath("kissat")
	return err == nil
}

// medianSeconds runs a command and returns its median processor time. A run that
// times out counts as twice the limit, as in PAR-2.
func medianSeconds(b *testing.B, status int, name string, args ...string) float64 {
	return medianOfRuns(b, func() float64 {
		m := measure(b, solveLimit, name, args...)
		if m.timedOut {
			m.cpu = 2 * solveLimit
		} else if m.status != status {
			b.Errorf("%s %v ends with %d, not %d", name, args, m.status, status)
		}
		return m.cpu.Seconds()
	})
}

// BenchmarkKissatCold reports PAR-2 scores, and how often cnfls times out where
// Kissat needs under 5 s.
func BenchmarkKissatCold(b *testing.B) {
	var ours, theirs, missed float64
	files := plainSolveFiles(b)
	row("%-56s %9s %9s", "processor seconds", "cnfls", "kissat")
	for _, f := range files {
		seconds := medianSeconds(b, f.status, binary(), "solve", "--engine", "cdcl", f.path)
		ours += seconds
		if !hasKissat() {
			row("%-56s %9.2f %9s", f.name, seconds, "absent")
			continue
		}
		peer := medianSeconds(b, f.status, "kissat", "-q", f.path)
		theirs += peer
		if seconds >= 2*solveLimit.Seconds() && peer < 5 {
			missed++
		}
		row("%-56s %9.2f %9.2f", f.name, seconds, peer)
	}
	b.ReportMetric(ours, "cnfls-par2-s")
	if hasKissat() {
		b.ReportMetric(theirs, "kissat-par2-s")
		b.ReportMetric(ours/theirs, "x-kissat")
		b.ReportMetric(missed, "missed")
	}
}

// BenchmarkKissatEdits edits the files that Kissat solves in 10 s. Edits on top
// of one another soon make most of them easy, so it also undoes each before the next.
func BenchmarkKissatEdits(b *testing.B) {
	if !hasKissat() {
		b.Skip("kissat is not on PATH")
	}
	files := slices.DeleteFunc(plainSolveFiles(b), func(f solveFile) bool {
		return measure(b, 10*time.Second, "kissat", "-q", "-n", f.path).timedOut
	})
	if len(files) == 0 {
		b.Skip("Kissat solves none of the files in 10 s")
	}
	for _, way := range []string{"undone", "stacked"} {
		b.Run(way, func(b *testing.B) {
			var ratios []float64
			for seed, f := range files {
				ratios = append(ratios, editRatios(b, seed, f.name, cnftest.Load(b, f.path), "kissat", way == "undone")...)
			}
			b.ReportMetric(float64(len(ratios)), "edits")
			b.ReportMetric(percentile(ratios, 50), "x-kissat-median")
			b.ReportMetric(percentile(ratios, 90), "x-kissat-p90")
			b.ReportMetric(percentile(ratios, 100), "x-kissat-worst")
		})
	}
}

// BenchmarkHardQuestions times cores and a backbone. If an earlier build is on
// the PATH as cnfls-before, it times that too.
func BenchmarkHardQuestions(b *testing.B) {
	commands := map[string]string{"cmu-bmc-barrel6.cnf": "core", "minor032.cnf": "core", "bmc-ibm-13.cnf": "backbone"}
	for _, f := range solveFiles(b) {
		command, chosen := commands[f.name]
		if !chosen {
			continue
		}
		seconds := medianSeconds(b, f.status, binary(), command, f.path)
		line := fmt.Sprintf("%s %s: %.2f s", command, f.name, seconds)
		if earlier, err := exec.LookPath("cnfls-before"); err == nil {
			before := medianSeconds(b, f.status, earlier, command, f.path)
			line += fmt.Sprintf(", which is %.2f times the %.2f s before", seconds/before, before)
		}
		row("%s", line)
	}
}

// BenchmarkXORChain takes XOR lines that each share a variable with the next,
// and reports how many times longer ten times as many take. A chain of 5,000
// would fit into one matrix, and one of 50,000 would not.
func BenchmarkXORChain(b *testing.B) {
	chain := func(lines int) string {
		var text strings.Builder
		fmt.Fprintf(&text, "p cnf %d %d\n", 2*lines+1, lines)
		for v := 1; v < 2*lines; v += 2 {
			fmt.Fprintf(&text, "x%d %d %d 0\n", v, v+1, v+2)
		}
		return save(b, fmt.Sprintf("chain-%d.cnf", lines), text.String())
	}
	for _, command := range []string{"solve", "backbone"} {
		for _, lines := range []int{500, 5000} {
			small, large := medianSeconds(b, 10, binary(), command, chain(lines)), medianSeconds(b, 10, binary(), command, chain(10*lines))
			row("%s: %d lines take %.3f s, and %d take %.3f s", command, lines, small, 10*lines, large)
			b.ReportMetric(large/small, fmt.Sprintf("x-%s-%d", command, 10*lines))
		}
	}
}
