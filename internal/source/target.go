package source

// What the name of an output stands for: a stored file, which is replaced, or
// a stream, which is written to as it is.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// stat describes a file, or the given standard stream for "-".
func stat(path string, standard *os.File) (fs.FileInfo, error) {
	if path == "-" {
		return standard.Stat()
	}
	return os.Stat(path)
}

// names reports whether the name of an output leads to an open file.
func names(path string, file *os.File) bool {
	named, namedErr := stat(path, os.Stdout)
	open, openErr := file.Stat()
	return namedErr == nil && openErr == nil && os.SameFile(named, open)
}

// IsStdout reports whether an output is standard output: "-", /dev/stdout, or
// the file that standard output goes to.
func IsStdout(path string) bool { return path == "-" || names(path, os.Stdout) }

// standardStream returns standard output or error if path names it, or else nil.
func standardStream(path string) *os.File {
	switch {
	case IsStdout(path):
		return os.Stdout
	case names(path, os.Stderr):
		return os.Stderr
	}
	return nil
}

// CheckDistinct refuses an output that would change the input, by whatever name.
func CheckDistinct(input, output string) error {
	in, inErr := stat(input, os.Stdin)
	out, outErr := stat(output, os.Stdout)
	if inErr != nil || outErr != nil || !in.Mode().IsRegular() || !os.SameFile(in, out) {
		return nil
	}
	if output == "-" {
		output = "standard output"
	}
	return fmt.Errorf("%s is the input file: choose another name for the output", output)
}

// HasContent reports whether an output is a stored file with something in it.
func HasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0 && standardStream(path) == nil && !isStream(path)
}

// isStream reports whether path is a device, a pipe, or an inherited descriptor
// such as /dev/fd/3, whose file the shell may have opened for appending.
func isStream(path string) bool {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return true
	}
	_, descriptor, _ := followLinks(path)
	return descriptor
}

// followLinks returns the file that path leads to, which need not exist yet,
// and whether one of the links on the way is that of a descriptor.
func followLinks(path string) (file string, descriptor bool, err error) {
	const maxLinks = 255
	for range maxLinks {
		// Split does not clean the path, which would be wrong for ".." after a link.
		dir, name := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(dir + "."); err != nil {
			return "", descriptor, err
		}
		descriptor = descriptor || dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
		file = filepath.Join(dir, name)
		link, notLink := os.Readlink(file)
		if notLink != nil {
			return file, descriptor, nil
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return "", descriptor, errors.New("too many levels of symbolic links")
}
