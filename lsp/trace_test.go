package lsp_test

import (
	"encoding/json"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

const neither = "c 1 rain\nc 2 wet\np cnf 2 3\n1 2 0\n-1 0\n-2 0\n"

func TestTheEnginesTableLinksToTraces(t *testing.T) {
	const uri = "file:///a%20(b).cnf"
	s := startWith(t, lsptest.Capable(), object{"engines.timeout": 60})
	b := s.Open(uri, neither)
	b.Saying("unsatisfiable", "")
	links := regexp.MustCompile(`\| \[steps\]\(command:cnfls\.trace\?([\w%.~-]+)\) \|`).FindAllStringSubmatch(execute(b, "showEngines").Text, -1)
	equal(t, len(links), 6)
	for _, link := range links {
		var arguments []struct{ URI, Engine string }
		if decoded, err := url.PathUnescape(link[1]); err != nil || json.Unmarshal([]byte(decoded), &arguments) != nil {
			t.Fatalf("cannot read %s", link[0])
		}
		equal(t, arguments[0].URI, uri)
		mustContain(t, execute(b, "trace", "engine", arguments[0].Engine).Text, ", step by step\n")
	}
	trace := execute(b, "trace", "engine", "gubin").Text
	mustContain(t, trace, "| line [4](file:///a%20%28b%29.cnf#L4) | `(rain ∨ wet)`")
	mustContain(t, execute(b, "trace", "engine", "external").Text, "no external solver is set")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(b, "trace", "engine", "guess")).Message, "unknown engine")

	unreadable := s.Open("file:///bad.cnf", "p cnf 1 1\n1 ? 0\n")
	mustContain(t, s.Fail("workspace/executeCommand", commandParams(unreadable, "trace", "engine", "gubin")).Message, "line 2")
}

func TestATraceIsPlainForAClientThatShowsNoResults(t *testing.T) {
	capabilities := lsptest.Capable()
	delete(capabilities, "experimental")
	trace := execute(startWith(t, capabilities, nil).Open(testURI, neither), "trace", "engine", "gubin").Text
	if mustContain(t, trace, "| line 4 | (rain ∨ wet)"); strings.ContainsAny(trace, "`#") {
		t.Errorf("Markdown in\n%s", trace)
	}
}
