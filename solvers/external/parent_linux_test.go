package external

import (
	"context"
	"os"
	"os/exec"
	"testing"

	"github.com/cnfls/cnfls/solvers"
)

func init() {
	mocks["server"] = func(args []string) { mock("hang", args[0]).Solve(context.Background(), example, solvers.Options{}) }
}

func TestSolverDiesWithAKilledServer(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	l := listen(t)
	server := exec.CommandContext(t.Context(), os.Args[0], mockFlag, "server", l.Addr().String())
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	awaitDeath := l.started(1)
	_ = server.Process.Kill()
	_ = server.Wait()
	awaitDeath()
}
