package ask

// Offer is a code action that runs a command, where an analysis.Action edits.
type Offer struct {
	Title   string
	Command string
	// Arguments join the document's URI in the command's one argument.
	Arguments map[string]any
	// At, unless it is nil, is an offset that joins them as "position", with the version that it is in.
	At *int
	// Fixes, unless it is nil, is the *analysis.Diagnostic that the offer answers.
	// It is then a quick fix, and goes before all edits.
	Fixes any
}
