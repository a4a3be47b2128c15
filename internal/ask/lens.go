package ask

// Lens is a line of text to show above the header, beside the verdict.
type Lens struct {
	Title string
	// Command is the server's command that a click runs.
	Command string
	// Arguments join the document's URI in the command's one argument.
	Arguments map[string]any
}
