package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// TestTheManualsSessions runs each console block of the README and the
// tutorial. A line of "..." stands for any lines, and "..." within a line for any text.
func TestTheManualsSessions(t *testing.T) {
	needPeer(t, "sh")
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		dir := cnftest.Root()
		if page != "README.md" {
			dir = t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "docs", "examples"), os.DirFS(cnftest.Root()+"/docs/examples")); err != nil {
				t.Fatal(err)
			}
		}
		blocks := regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(cnftest.Text(t, cnftest.Root()+"/"+page), -1)
		if len(blocks) == 0 {
			t.Errorf("%s shows no commands", page)
		}
		for _, block := range blocks {
			for _, step := range strings.Split("\n"+strings.TrimSuffix(block[1], "\n"), "\n$ ")[1:] {
				command, want, _ := strings.Cut(step+"\n", "\n")
				cmd := exec.Command("sh", "-c", command)
				cmd.Dir = dir
				out, _ := cmd.CombinedOutput()
				pattern := strings.NewReplacer("\n\\.\\.\\.\n", `\n(.*\n)*`, `\.\.\.`, `.*`).Replace(regexp.QuoteMeta("\n" + want))
				if !regexp.MustCompile(`\A` + pattern + `\z`).MatchString("\n" + string(out)) {
					t.Errorf("%s: %s printed\n%s\nnot\n%s", page, command, out, want)
				}
			}
		}
	}
}

// TestTheManualsDiagnostics checks each example in the tables of docs/dimacs.md.
func TestTheManualsDiagnostics(t *testing.T) {
	rows := regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\| (`.*?`) \\|").FindAllStringSubmatch(cnftest.Text(t, cnftest.Root()+"/docs/dimacs.md"), -1)
	if len(rows) < 22 {
		t.Errorf("found only %d examples", len(rows))
	}
	for _, row := range rows {
		text := strings.ReplaceAll(strings.Trim(row[2], "`"), "` / `", "\n") + "\n"
		if r := cnfls(text, "check", "-"); !strings.Contains(r.stdout, "["+row[1]+"]") {
			t.Errorf("%q gives no %s:\n%s", text, row[1], r.stdout)
		}
	}
}
