package lsp_test

import (
	"path/filepath"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func matrixPage(t *testing.T, b *buffer, pairs ...any) string {
	t.Helper()
	path := execute(b, "showMatrix", append(pairs, "format", "html")...).Path
	equal(t, filepath.Ext(path), ".html")
	return cnftest.Text(t, path)
}

func TestTheMatrixAsAPage(t *testing.T) {
	s := start(t)
	b := s.Open("file:///my%20talks.cnf", talks(t))
	mustContain(t, matrixPage(t, b, "core", true), `"title":"my talks.cnf","refuted":true,"lit":0,`, `"parts":[{"label":"The solver's core"`)
	mustContain(t, matrixPage(t, b, "position", span(22, 4, 4).Start), `"lit":-4,`, `"parts":[{"label":"The whole file"`, `"label":"The solver's core"`)
	selection := object{"start": span(18, 0, 0).Start, "end": span(21, 0, 0).Start}
	mustContain(t, matrixPage(t, b, "range", selection, "position", span(18, 0, 0).Start), `"lit":0,`, "3 clauses of 15, from lines 19 to 21.")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "showMatrix", "format", "../x")).Message, `"png" or "html"`)

	unreadable := s.Open("file:///bad.cnf", "p cnf 1 1\n1 ? 0\n")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(unreadable, "showMatrix", "format", "html")).Message, "line 2")
}
