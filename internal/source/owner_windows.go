package source

import (
	"io/fs"
	"os"
	"syscall"
)

// hasOneName reports whether a file has no other hard link, as far as can be told.
func hasOneName(path string, _ fs.FileInfo) bool {
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	var info syscall.ByHandleFileInformation
	return syscall.GetFileInformationByHandle(syscall.Handle(file.Fd()), &info) != nil || info.NumberOfLinks <= 1
}

// giveOwner does nothing: a new file takes its access rights from its folder.
func giveOwner(*os.File, fs.FileInfo) bool { return true }
