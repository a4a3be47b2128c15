package lsptest

import "strings"

// Lens returns the title of the first lens that starts with some words, or "".
func (b *Buffer) Lens(prefix string) string {
	b.tb.Helper()
	for _, lens := range Call[[]struct{ Command struct{ Title string } }](b.Client, "textDocument/codeLens", b.Params()) {
		if strings.HasPrefix(lens.Command.Title, prefix) {
			return lens.Command.Title
		}
	}
	return ""
}

// AwaitLens asks for a lens, and again after each refresh, until it is there and meets a condition.
func (b *Buffer) AwaitLens(prefix string, meets func(title string) bool) {
	b.tb.Helper()
	for {
		b.Drain()
		title := b.Lens(prefix)
		if title != "" && meets(title) {
			return
		}
		b.Await("a lens other than "+title, func(m Message) bool { return m.Method == "workspace/codeLens/refresh" })
	}
}
