//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/cnfls/cnfls/internal/source"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

const (
	reducible = "p cnf 2 2\n1 2 0\n-1 2 0\n"
	reduced   = "p cnf 2 1\n2 0\n"
	oldText   = "older\n"
)

// folder is a working directory with the files sat.cnf, unsat.cnf and old.
type folder struct {
	t   *testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	f := folder{t, t.TempDir()}
	f.write("sat.cnf", reducible)
	f.write("unsat.cnf", cnftest.DIMACS(cnftest.Pigeons(6)))
	f.write("old", oldText)
	return f
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }
func (f folder) text(name string) string { return cnftest.Text(f.t, f.path(name)) }

func (f folder) write(name, text string) {
	must(f.t, os.WriteFile(f.path(name), []byte(text), 0o666))
}

func (f folder) sh(script string) run { return program("sh", "", "-c", `cd "$0" && `+script, f.dir) }

// command runs cnfls in the folder, which also takes its temporary files.
func (f folder) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(f.t.Context(), "cnfls", args...)
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), "TMPDIR="+f.dir)
	return cmd
}

// drafts lists the temporary files of cnfls.
func (f folder) drafts() []string {
	drafts, err := filepath.Glob(f.path("*cnfls-*"))
	must(f.t, err)
	return drafts
}

func TestNoOutputReplacesTheInput(t *testing.T) {
	for script, input := range map[string]string{
		"cnfls solve --proof unsat.cnf - < unsat.cnf":                        "unsat.cnf",
		"ln unsat.cnf link && cnfls solve --proof link - < unsat.cnf":        "unsat.cnf",
		"cnfls solve --proof - unsat.cnf >> unsat.cnf":                       "unsat.cnf",
		"cnfls simplify --map sat.cnf - < sat.cnf":                           "sat.cnf",
		"cnfls matrix -o sat.cnf - < sat.cnf":                                "sat.cnf",
		"ln -s sat.cnf link && cnfls matrix -o link /dev/fd/3 3< ./sat.cnf ": "sat.cnf",
	} {
		f := newFolder(t)
		before := f.text(input)
		if r := f.sh(script); r.status != 2 || !strings.Contains(r.stderr, "is the input file") || f.text(input) != before {
			t.Errorf("%s: %+v", script, r)
		}
	}
}

// Each descriptor leads to a file of the test's own, so a rename could harm no other.
func TestAStreamIsAppendedTo(t *testing.T) {
	f := newFolder(t)
	answer := f.sh("cnfls solve --proof proof unsat.cnf").stdout
	f.sh("cnfls simplify --map map sat.cnf; cnfls matrix -o png sat.cnf")
	for script, want := range map[string]string{
		"cnfls solve --proof - unsat.cnf >> old":                                    f.text("proof") + answer,
		"cnfls solve --proof /dev/fd/1 unsat.cnf >> old":                            f.text("proof") + answer,
		"cnfls solve --proof old unsat.cnf >> old":                                  f.text("proof") + answer,
		"cnfls solve --proof /dev/fd/2 unsat.cnf 2>> old":                           f.text("proof"),
		"ln -s /dev/fd/3 link && cnfls solve --proof link unsat.cnf 3>> old":        f.text("proof"),
		"cnfls simplify -w --map - sat.cnf >> old":                                  f.text("map"),
		"ln -s /dev/fd/1 stdout && cnfls matrix -o stdout sat.cnf >> old":           f.text("png"),
		"mkfifo p && { cat p >> old & cnfls solve --proof p unsat.cnf; wait $!; } ": f.text("proof"),
	} {
		f := newFolder(t)
		r := f.sh(script)
		if _, err := os.Stat(f.path("-")); err == nil || f.text("old") != oldText+want || strings.Contains(r.stderr, "cnfls:") {
			t.Errorf("%s: wrote %.40q; %+v", script, f.text("old"), r)
		}
	}
	if r := f.sh("cnfls simplify --map - sat.cnf"); r.status != 2 || !strings.Contains(r.stderr, "needs -w") {
		t.Errorf("%+v", r)
	}
}

func TestAnOldProofIsNamed(t *testing.T) {
	f := newFolder(t)
	if r := f.sh("cnfls solve --proof old sat.cnf"); r.status != 10 || !strings.Contains(r.stderr, "no proof; old is an older file") || f.text("old") != oldText {
		t.Errorf("%+v", r)
	}
	for _, script := range []string{"cnfls solve --proof new sat.cnf", "cnfls solve --proof old unsat.cnf"} {
		if r := f.sh(script); r.stderr != "" || len(f.drafts()) > 0 {
			t.Errorf("%s: %+v left %v", script, r, f.drafts())
		}
	}
}

// A limit on the size of files stands in for a full disk.
func TestAFullDiskIsAnIOError(t *testing.T) {
	long := "p cnf 9 9\n" + strings.Repeat("c a comment\n", 200) + reducible[len("p cnf 2 2\n"):]
	for script, name := range map[string]string{
		"cnfls solve --proof old pigeons.cnf":             "old",
		"cnfls solve --proof - pigeons.cnf > log":         "/dev/stdout",
		"cnfls matrix -o old unsat.cnf":                   "old",
		"cnfls fmt -w long.cnf":                           "long.cnf",
		"cnfls simplify -w --map old long.cnf":            "long.cnf",
		"ln long.cnf link && cnfls simplify -w long.cnf ": "long.cnf",
	} {
		f := newFolder(t)
		f.write("pigeons.cnf", cnftest.DIMACS(cnftest.Pigeons(14)))
		f.write("unsat.cnf", cnftest.DIMACS(cnftest.Pigeons(3)))
		f.write("long.cnf", long)
		r := f.sh("ulimit -f 1 && " + script)
		if r.status != 2 || !strings.Contains(r.stderr, "write "+name+": file too large\n") || strings.Contains(r.stderr, "bug") ||
			f.text("old") != oldText || f.text("long.cnf") != long || len(f.drafts()) > 0 {
			t.Errorf("%s: %+v left %v", script, r, f.drafts())
		}
	}
}

func TestWritingKeepsHardLinks(t *testing.T) {
	f := newFolder(t)
	f.write("a.cnf", untidy)
	r := f.sh("ln a.cnf a.link && ln sat.cnf sat.link && cnfls fmt -w a.cnf && cnfls simplify -w sat.cnf")
	if r.status != 0 || f.text("a.link") != tidy || f.text("sat.link") != reduced || f.text("sat.cnf") != reduced || len(f.drafts()) > 0 {
		t.Errorf("%+v: %q, %q, left %v", r, f.text("a.link"), f.text("sat.link"), f.drafts())
	}
}

func TestWritingKeepsTheOwner(t *testing.T) {
	f := newFolder(t)
	if err := os.Chown(f.path("sat.cnf"), 1234, 5678); err != nil {
		t.Skip(err)
	}
	r := f.sh("cnfls simplify -w sat.cnf")
	info, err := os.Stat(f.path("sat.cnf"))
	must(t, err)
	if owner := info.Sys().(*syscall.Stat_t); owner.Uid != 1234 || owner.Gid != 5678 || f.text("sat.cnf") != reduced {
		t.Errorf("%+v: the owner is %d:%d", r, owner.Uid, owner.Gid)
	}
}

func TestWritingFollowsALinkToANewFile(t *testing.T) {
	f := newFolder(t)
	if r := f.sh("ln -s new link && cnfls solve --proof link unsat.cnf; test -L link && test -s new"); r.status != 0 {
		t.Errorf("%+v", r)
	}
}

// The disk has to fill between two steps, which a test cannot time from outside the process.
func TestAWriteOverALinkedFileIsUndone(t *testing.T) {
	const limit = 1 << 20
	for _, oldSize := range []int{limit / 2, 3 * limit} {
		f, old := newFolder(t), strings.Repeat("o", oldSize)
		f.write("old", old)
		must(t, os.Link(f.path("old"), f.path("link")))
		draft, err := source.PrepareRewrite(f.path("old"), func(w io.Writer) error {
			_, err := w.Write(bytes.Repeat([]byte("n"), 2*limit))
			return err
		})
		must(t, err)
		var before syscall.Rlimit
		must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: before.Max}))
		err = source.Commit(t.Context(), draft)
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &before))
		if err == nil || !strings.HasSuffix(err.Error(), "old: file too large") || f.text("link") != old || len(f.drafts()) > 0 {
			t.Errorf("%d bytes: %v, left %v", oldSize, err, f.drafts())
		}
	}
}
