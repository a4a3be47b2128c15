package external

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/cnfls/cnfls/internal/atexit"
)

// drainTime bounds the wait for the end of the output once the group is dead.
// Only a process that left the group can hold a pipe open then.
const drainTime = 2 * time.Second

// run runs a program until it exits or ctx ends, and then kills all that it
// started. An exit status other than 0 is no error.
func run(ctx context.Context, program string, args []string, stdout, stderr io.Writer) (*os.ProcessState, error) {
	// The pipes are ours because exec.Cmd would wait for the program's children
	// to close its own before we could kill them.
	cmd := exec.Command(program, args...)
	out, err := newPipe(stdout)
	if err != nil {
		return nil, err
	}
	defer out.drain(ctx)
	errs, err := newPipe(stderr)
	if err != nil {
		return nil, err
	}
	defer errs.drain(ctx)
	cmd.Stdout, cmd.Stderr = out.w, errs.w

	// Linux sends the parent-death signal when the starting thread ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	kill, err := atexit.Create(func() (undo func(), err error) {
		killGroup, err := startGroup(cmd)
		return func() {
			killGroup()
			_ = cmd.Process.Kill() // It may have left its own group.
		}, err
	})
	if err != nil {
		return nil, cause(err)
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	select {
	case err = <-exited:
		kill()
	case <-ctx.Done():
		kill()
		err = <-exited
	}
	if cmd.ProcessState == nil {
		return nil, err
	}
	return cmd.ProcessState, nil
}

// cause strips the program's name from the error of a failed start.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// pipe copies what a program writes to w into a writer.
type pipe struct {
	r, w *os.File
	done chan struct{}
}

func newPipe(to io.Writer) (*pipe, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p := &pipe{r, w, make(chan struct{})}
	go func() {
		defer close(p.done)
		_, _ = io.Copy(to, r) // It fails only when drain gives up on it.
	}()
	return p, nil
}

// drain reads what is left, and closes the pipe.
func (p *pipe) drain(ctx context.Context) {
	p.w.Close()
	select {
	case <-p.done:
	case <-ctx.Done():
	case <-time.After(drainTime):
	}
	p.r.Close()
	<-p.done
}
