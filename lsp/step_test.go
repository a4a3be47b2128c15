package lsp_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

const threeSteps = "c 1 rain\nc 2 wet\nc 3 cold\np cnf 3 4\n1 0\n-1 2 3 0\n-2 -1 0\n-3 -1 0\n"

func withButtons() object {
	capabilities := lsptest.Capable()
	capabilities["window"].(object)["showMessage"] = object{}
	return capabilities
}

// firstStep opens threeSteps, takes a step from the menu, and returns the offer of the next.
func firstStep(t *testing.T, capabilities object) (*buffer, lsptest.Message) {
	b := startWith(t, capabilities, solverOnly).Open(testURI, threeSteps)
	apply(b, find(t, actions(t, b, span(3, 0, 0)), "Next step"))
	return b, sent(b.Client, "window/showMessageRequest", "Propagating rain by Rule 1 removed 1 clause and shortened 3. Next: Rule 1: propagate ¬wet")
}

func TestEachStepOffersTheNextAndTheLastConcludes(t *testing.T) {
	eager := withButtons()
	delete(eager["textDocument"].(object)["codeAction"].(object), "resolveSupport")
	for _, capabilities := range []object{withButtons(), eager} {
		b, offer := firstStep(t, capabilities)
		b.Click(offer, "Next step")
		applyRequested(t, b)
		b.Click(sent(b.Client, "window/showMessageRequest", "Propagating ¬wet by Rule 1"), "Next step")
		applyRequested(t, b)
		sent(b.Client, "window/showMessage", "Merging on cold by Rule 0 left the empty clause. Ufuoma's quick algorithm is done: unsatisfiable")

		b.Drain()
		var conclusion struct{ Command object }
		if err := json.Unmarshal(find(t, actions(t, b, span(3, 0, 0)), "is done: unsatisfiable").raw, &conclusion); err != nil {
			t.Fatal(err)
		}
		lsptest.Call[json.RawMessage](b.Client, "workspace/executeCommand", conclusion.Command)
		sent(b.Client, "window/showMessage", "is done: unsatisfiable")
		noEditWasSent(t, b)
	}
}

func noEditWasSent(t *testing.T, b *buffer) {
	t.Helper()
	for _, m := range b.Drain() {
		if m.Method == "workspace/applyEdit" {
			t.Errorf("the server edits: %s", m.Params)
		}
	}
}

func TestAStepIsTakenOnlyForAClickOnTheSameText(t *testing.T) {
	b, offer := firstStep(t, withButtons())
	b.Type(span(0, 0, 0), "c\n")
	b.Click(offer, "Next step")
	sent(b.Client, "window/showMessage", "not taken, since the file has changed")
	noEditWasSent(t, b)

	// Had the dismissed offer been taken, its edit would come before the answers that follow.
	b, offer = firstStep(t, withButtons())
	b.Click(offer, "")
	find(t, actions(t, b, span(3, 0, 0)), "Next step")
	b.Settled()
	noEditWasSent(t, b)
}

func TestWithoutButtonsAStepStillSaysWhatIsNext(t *testing.T) {
	b := open(t, threeSteps)
	apply(b, find(t, actions(t, b, span(3, 0, 0)), "Next step"))
	sent(b.Client, "window/showMessage", "shortened 3. Next: Rule 1")
}

func TestTheWorkersOfBarronRomeroFollowTheSetting(t *testing.T) {
	wide := "-1 -2 -3 -4 -5 -6 -7 -8 -9 -10 -11 -12 -13 -14 -15 -16 -17 0\n"
	for p, want := range map[int]string{0: "on 1 worker.", 3: "on 8 workers."} {
		b := startWith(t, lsptest.Capable(), object{"engines": object{"barronP": p, "enabled": []string{}}}).Open(testURI, wide)
		if text := execute(b, "trace", "engine", "barron").Text; !strings.Contains(text, want) {
			t.Errorf("p = %d:\n%s", p, text)
		}
	}
}
