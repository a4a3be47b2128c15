package external

import "syscall"

// dieWithParent ends the solver even when we are killed and cannot end it.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
