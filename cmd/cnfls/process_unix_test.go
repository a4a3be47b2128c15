//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

func TestCtrlCGivesUnknownAndLeavesNoFile(t *testing.T) {
	// The warning about the trailer tells that the file is read and the search begins.
	path := write(t, "hard.cnf", cnftest.DIMACS(cnftest.Random3SAT(cnftest.Rand(1), 700, 3100))+"%\n")
	for _, args := range [][]string{{"solve", "--proof", path + ".drat"}, {"solve"}, {"core"}, {"backbone"}, {"count"}} {
		var stdout strings.Builder
		cmd := exec.Command("cnfls", append(args, path)...)
		cmd.Stdout = &stdout
		stderr, err := cmd.StderrPipe()
		must(t, err)
		must(t, cmd.Start())
		_, err = bufio.NewReader(stderr).ReadString('\n')
		must(t, err)
		must(t, cmd.Process.Signal(os.Interrupt))
		status := statusOf(cmd.Wait())
		if left, _ := os.ReadDir(filepath.Dir(path)); status != 0 || !strings.Contains(stdout.String(), "s UNKNOWN\n") || len(left) != 1 {
			t.Errorf("%v: status %d, %q, left %v", args, status, stdout.String(), left)
		}
	}
}

func TestWritingKeepsTheModeAndFollowsALink(t *testing.T) {
	path := write(t, "a.cnf", "p cnf 2 2\n1 2 0\n-1 2 0\n")
	must(t, os.Chmod(path, 0o640))
	must(t, os.Symlink(path, path+".link"))
	r := cnfls("", "simplify", "-w", path+".link")
	info, err := os.Lstat(path)
	must(t, err)
	if r.status != 0 || info.Mode() != 0o640 || cnftest.Text(t, path) != "p cnf 2 1\n2 0\n" {
		t.Errorf("%+v: mode %v, %q", r, info.Mode(), cnftest.Text(t, path))
	}
}

func TestTheServerEndsWithItsClient(t *testing.T) {
	for name, c := range map[string]struct {
		leave  func(*lsptest.Client, io.Closer, *exec.Cmd)
		status int
	}{
		"shutdown": {func(c *lsptest.Client, _ io.Closer, _ *exec.Cmd) {
			c.Response(c.Send("shutdown", nil))
			c.Notify("exit", nil)
		}, 0},
		"exit alone":  {func(c *lsptest.Client, _ io.Closer, _ *exec.Cmd) { c.Notify("exit", nil) }, 1},
		"pipe closed": {func(_ *lsptest.Client, stdin io.Closer, _ *exec.Cmd) { stdin.Close() }, 1},
		"process died": {func(_ *lsptest.Client, _ io.Closer, editor *exec.Cmd) {
			_ = editor.Process.Kill()
			_ = editor.Wait()
		}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			editor := exec.CommandContext(t.Context(), "sleep", "600")
			must(t, editor.Start())
			server := exec.CommandContext(t.Context(), "cnfls")
			client, stdin := lsptest.Spawn(t, server)
			client.Response(client.Send("initialize", lsptest.Object{"processId": editor.Process.Pid, "capabilities": lsptest.Object{}}))
			client.Open("file:///a.cnf", tidy).Saying("unsatisfiable", "minimal")
			c.leave(client, stdin, editor)
			if got := statusOf(server.Wait()); got != c.status {
				t.Errorf("exit status %d, want %d", got, c.status)
			}
		})
	}
}

func TestTheServerEndsWithTheProcessOnItsCommandLine(t *testing.T) {
	t.Parallel()
	editor := exec.CommandContext(t.Context(), "sleep", "600")
	must(t, editor.Start())
	server := exec.CommandContext(t.Context(), "cnfls", "--stdio", "--clientProcessId="+strconv.Itoa(editor.Process.Pid))
	client, _ := lsptest.Spawn(t, server)
	client.Initialize(lsptest.Object{}, nil)
	client.Open("file:///a.cnf", tidy).Saying("unsatisfiable", "minimal")
	_ = editor.Process.Kill()
	_ = editor.Wait()
	if got := statusOf(server.Wait()); got != 1 {
		t.Errorf("exit status %d, want 1", got)
	}
}

func TestAnExternalSolverEndsOnEditCloseAndExit(t *testing.T) {
	// The solver's child holds a pipe open, so the end of the pipe is the end of the child.
	pipe := t.TempDir() + "/alive"
	must(t, syscall.Mkfifo(pipe, 0o600))
	server := exec.CommandContext(t.Context(), "cnfls", "serve", "--external", "sh", "--external=-c", "--external", `sleep 600 >"$0" & wait`, "--external", pipe)
	client, stdin := lsptest.Spawn(t, server)
	client.Initialize(lsptest.Object{}, nil)
	for _, end := range []func(*lsptest.Buffer){
		func(b *lsptest.Buffer) { b.Type(lsptest.Span(2, 0, 0), "?") },
		func(b *lsptest.Buffer) { b.Close() },
		func(*lsptest.Buffer) { stdin.Close() },
	} {
		b := client.Open("file:///a.cnf", tidy)
		alive, err := os.Open(pipe)
		must(t, err)
		end(b)
		// Where a pipe takes a deadline, it turns a hang into a failure.
		_ = alive.SetReadDeadline(time.Now().Add(time.Minute))
		_, err = io.ReadAll(alive)
		must(t, errors.Join(err, alive.Close()))
	}
	_ = server.Wait()
}

// TestExtremeShapes gives each shape the memory that a careless reader would
// exceed. The race detector reserves far more than that for itself.
func TestExtremeShapes(t *testing.T) {
	if raceDetector() {
		t.Skip("an address space limit does not go with the race detector")
	}
	const n = 300_000
	var long, hub strings.Builder
	for v := 2; v <= n; v++ {
		fmt.Fprint(&long, v, " ")
		fmt.Fprintf(&hub, "%d %d 0\n", 1-2*(v%2), v)
	}
	for name, text := range map[string]string{
		"huge header":                "p cnf 2000000000 2000000000\n1 -2000000000 0\n",
		"one long clause":            long.String() + "0\n",
		"duplicate clauses":          strings.Repeat("1 -2 3 0\n", n),
		"a variable in every clause": hub.String(),
		"one line":                   strings.ReplaceAll(hub.String(), "\n", " "),
	} {
		for command, want := range map[string]int{"check": 0, "solve": 10, "simplify --keep satisfiability": 0, "fmt": 0} {
			// The C library would reserve 64 MB for each thread, and their number varies.
			if r := program("sh", text, "-c", "ulimit -v 2000000; MALLOC_ARENA_MAX=1 exec cnfls "+command+" -"); r.status != want {
				t.Errorf("%s of %s: status %d, %.300s", command, name, r.status, r.stderr)
			}
		}
	}
}

func raceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
