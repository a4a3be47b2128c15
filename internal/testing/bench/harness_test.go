//go:build linux

package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "cnfls-bench-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

var binary = sync.OnceValue(func() string {
	path := filepath.Join(scratch, "cnfls")
	if out, err := exec.Command("go", "build", "-o", path, "github.com/cnfls/cnfls/cmd/cnfls").CombinedOutput(); err != nil {
		panic(string(out))
	}
	return path
})

func save(b *testing.B, name, text string) string {
	path := filepath.Join(scratch, filepath.Base(name))
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
	return path
}

// measurement is one run of a program.
type measurement struct {
	wall     time.Duration
	cpu      time.Duration
	timedOut bool
	status   int
	stdout   string
	peakMB   float64
}

func measure(b *testing.B, limit time.Duration, name string, args ...string) measurement {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	var stdout strings.Builder
	// A child's peak memory starts at its parent's, which is large here. So a
	// small parent, GNU time, runs it and reports the peak.
	report := filepath.Join(scratch, "peak")
	cmd := exec.CommandContext(ctx, "/usr/bin/time", append([]string{"-q", "-f", "%M", "-o", report, name}, args...)...)
	cmd.Stdout, cmd.SysProcAttr = &stdout, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	if err := cmd.Run(); cmd.ProcessState == nil || cmd.ProcessState.ExitCode() == 127 {
		b.Fatalf("cannot run %s under GNU time: %v", name, err)
	}
	m := measurement{wall: time.Since(start), timedOut: ctx.Err() != nil, status: cmd.ProcessState.ExitCode(), stdout: stdout.String()}
	m.cpu = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	if _, err := fmt.Sscan(cnftest.Text(b, report), &m.peakMB); err != nil && !m.timedOut {
		b.Fatal(err)
	}
	m.peakMB /= 1024
	return m
}

// editor is a fake editor on a server process with the default settings.
type editor struct {
	*lsptest.Client
	b    *testing.B
	pid  int
	quit func()
}

func startEditor(b *testing.B) editor {
	server := exec.Command(binary(), "serve")
	client, stdin := lsptest.Spawn(b, server)
	e := editor{client, b, server.Process.Pid, sync.OnceFunc(func() {
		stdin.Close()
		_ = server.Wait()
	})}
	b.Cleanup(e.quit)
	e.Initialize(lsptest.Capable(), nil)
	return e
}

// memoryMB reads a field of the server's status: VmHWM is its peak, VmRSS its present size.
func (e editor) memoryMB(field string) (mb float64) {
	_, rest, _ := strings.Cut(cnftest.Text(e.b, fmt.Sprintf("/proc/%d/status", e.pid)), field+":")
	if _, err := fmt.Sscan(rest, &mb); err != nil {
		e.b.Fatal(err)
	}
	return mb / 1024
}

func percentile(values []float64, p int) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)*p+99)/100-1]
}

// medianOfRuns takes a figure CNFLS_RUNS times, or once.
func medianOfRuns(b *testing.B, figure func() float64) float64 {
	runs, err := strconv.Atoi(cmp.Or(os.Getenv("CNFLS_RUNS"), "1"))
	if err != nil || runs < 1 {
		b.Fatalf("CNFLS_RUNS is %q, which is no positive number", os.Getenv("CNFLS_RUNS"))
	}
	figures := make([]float64, runs)
	for i := range figures {
		figures[i] = figure()
	}
	return percentile(figures, 50)
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

func timed(work func()) float64 {
	start := time.Now()
	work()
	return milliseconds(time.Since(start))
}

// row prints a line of results, which b.Log would cut short.
func row(format string, args ...any) { fmt.Printf("  "+format+"\n", args...) }

// solvable lists the corpus's plain CNF files that hold a formula.
func solvable(b *testing.B) []cnftest.Case {
	return slices.DeleteFunc(cnftest.Corpus(b), func(c cnftest.Case) bool {
		return c.Dialect != "cnf" || measure(b, time.Minute, binary(), "fmt", c.Path).status != 0
	})
}
