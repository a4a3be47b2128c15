package project

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

const module = "github.com/cnfls/cnfls/"

var layers = []string{"cmd", "lsp", "analysis", "solvers"}

func layerOf(path string) int {
	top, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
	return slices.Index(layers, top)
}

func TestImportsPointDown(t *testing.T) {
	list := exec.Command("go", "list", "-f", `{{.ImportPath}} {{len .CgoFiles}} {{join .Imports " "}}`, "./...")
	list.Dir = cnftest.Root()
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(line)
		from, layer := fields[0], layerOf(fields[0])
		if fields[1] != "0" {
			t.Errorf("%s uses cgo", from)
		}
		for _, to := range fields[2:] {
			if strings.HasPrefix(to, "go.lsp.dev/") && from != module+"lsp" {
				t.Errorf("%s imports %s: only lsp knows the protocol", from, to)
			}
			// The top-level internal folder is in no layer. All may import it, test support aside.
			shared := strings.HasPrefix(to, module+"internal/") && !strings.HasPrefix(to, module+"internal/testing/")
			if layer >= 0 && strings.HasPrefix(to, module) && !shared {
				if checked++; layerOf(to) < layer {
					t.Errorf("%s imports %s, which is not below it", from, to)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("found no imports to check")
	}
}
