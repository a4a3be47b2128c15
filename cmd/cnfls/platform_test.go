package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestWildcards(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	for _, name := range []string{"a.cnf", "B.CNF", "a[1].cnf", "a1.cnf", "notes.txt", "folder.cnf/c.cnf", "v[2]/d.cnf", "v3/d.cnf"} {
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, nil, 0o644))
	}
	for args, want := range map[string]string{
		"*.cnf":             "B.CNF a.cnf a1.cnf a[1].cnf",
		"?.cnf - notes.txt": "B.CNF a.cnf - notes.txt",
		"a[1]*":             "a[1].cnf",
		"*/*.cnf":           "folder.cnf/c.cnf v[2]/d.cnf v3/d.cnf",
		"v[2]/*":            "v[2]/d.cnf",
		"V*/d.cnf":          "v3/d.cnf v[2]/d.cnf",
		"*.xz missing/* b":  "*.xz missing/* b",
	} {
		got, wanted := expandWildcards(strings.Fields(filepath.FromSlash(args))), strings.Fields(filepath.FromSlash(want))
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(wanted))) {
			t.Errorf("%s gives %q, want %q", args, got, wanted)
		}
	}
	if got := expandWildcards([]string{filepath.Join(root, "n*")}); !slices.Equal(got, []string{filepath.Join(root, "notes.txt")}) {
		t.Errorf("an absolute pattern gives %q", got)
	}
}

func TestVersionOfABuildFromSource(t *testing.T) {
	var manifest struct{ Version string }
	must(t, json.Unmarshal([]byte(cnftest.Text(t, "../../editors/vscode/package.json")), &manifest))
	for stamped, want := range map[string]string{
		"":        manifest.Version + "+source",
		"(devel)": manifest.Version + "+source",
		"v0.0.0-20260102030405-0123456789ab+dirty": manifest.Version + "+source.20260102030405.0123456789ab.dirty",
		"v1.2.3": "v1.2.3",
	} {
		if got := versionOfBuild(stamped); got != want {
			t.Errorf("%q gives %q, want %q", stamped, got, want)
		}
	}
}
