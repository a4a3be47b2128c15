//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// startGroup starts cmd as the leader of a new process group. The caller calls
// kill once.
func startGroup(cmd *exec.Cmd) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	group := cmd.Process.Pid
	// The call fails when the group is already empty.
	return func() { _ = syscall.Kill(-group, syscall.SIGKILL) }, nil
}
