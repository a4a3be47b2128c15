package lsp_test

import (
	"os/exec"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

func TestSettingsChangeLive(t *testing.T) {
	s := start(t)
	b := s.Open(testURI, hard())
	b.Saying("solving", "")
	s.SetSettings(object{"solver": object{"timeout": 0.01}, "server": object{"path": "the client's own"}})
	s.Notify("workspace/didChangeConfiguration", object{"settings": nil})
	b.Saying("undecided", "within 0.01 s")

	small := s.Open("file:///small", "p cnf 1 1\n1 1 0\n")
	small.Saying("duplicate-literal", "")
	s.Notify("workspace/didChangeConfiguration", object{"settings": object{"other": 1, "cnfls": object{"hints": false, "seed": "x", "colour": 1}}})
	mustContain(t, string(sent(s.Client, "window/showMessage", "defaults").Params), "cnfls.seed must be a whole number", "cnfls.colour is not a setting")
	small.Published("no hints", func(p lsptest.Publish) bool {
		return p.Verdict() == "satisfiable" && len(p.With("duplicate-literal")) == 0
	})
}

func TestEnginesCanWaitForASave(t *testing.T) {
	s := startWith(t, lsptest.Capable(), object{"cnfls": object{"engines": object{"run": "onSave", "enabled": []string{"gubin-lex"}}}})
	b := s.Open(testURI, "p cnf 1 1\n1 0\n")
	b.Saying("engine/gubin", "lexicographic")
	b.Type(span(1, 0, 0), "-")
	// A document that is edited later has had its typing pause when its own engine reports.
	control := startWith(t, lsptest.Capable(), nil).Open(testURI, "p cnf 1 1\n1 0\n")
	control.Type(span(1, 0, 0), "-")
	control.Saying("engine/gubin", "")
	mustContain(t, b.Hover(0, 0), "no result yet")
	b.Notify("textDocument/didSave", b.Params())
	b.Saying("engine/gubin", "satisfiable")
}

func TestOnlyTheLaunchChoosesTheExternalSolver(t *testing.T) {
	s := startWith(t, lsptest.Capable(), object{"external.command": []string{"cnfls-test-chosen-at-launch"}})
	s.Notify("workspace/didChangeConfiguration", object{"settings": object{"cnfls": object{"external": object{"command": []string{"cnfls-test-chosen-later"}}}}})
	sent(s.Client, "window/showMessage", "external.command counts only")
	b := s.Open(testURI, "p cnf 1 1\n1 0\n")
	equal(t, b.Saying("engine/external", "cnfls-test-chosen-at-launch").With("engine/external")[0].Data.Verdict, "unknown")
}

func TestAnExternalSolversWordIsAttributedAndChecked(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell to play a solver")
	}
	s := startWith(t, lsptest.Capable(), object{"external.command": []string{"sh", "-c", "echo s UNSATISFIABLE; exit 20"}, "engines.enabled": []string{}})
	s.Open("file:///hard", hard()).Saying("unsatisfiable", "according to sh")
	p := s.Open("file:///easy", "p cnf 1 1\n1 0\n").Saying("engine/external", "that is wrong")
	equal(t, p.Verdict(), "satisfiable")
}
