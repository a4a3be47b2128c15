//go:build unix

package source

import (
	"io/fs"
	"os"
	"syscall"
)

// hasOneName reports whether a file has no other hard link.
func hasOneName(_ string, info fs.FileInfo) bool { return info.Sys().(*syscall.Stat_t).Nlink <= 1 }

// giveOwner gives a file the owner and the group of another, and reports whether it could.
func giveOwner(file *os.File, other fs.FileInfo) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	has, want := info.Sys().(*syscall.Stat_t), other.Sys().(*syscall.Stat_t)
	return has.Uid == want.Uid && has.Gid == want.Gid || file.Chown(int(want.Uid), int(want.Gid)) == nil
}
