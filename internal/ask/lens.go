package ask

// Lens is a line of text to show above the header, beside the verdict.
type Lens struct {
	Title string
	// Short, unless it is empty, takes the place of Title when the line is too long.
	Short string
	// Optional says that the lens is left out before any other is shortened.
	Optional bool
	// Command is the server's command that a click runs.
	Command string
	// Arguments join the document's URI in the command's one argument.
	Arguments map[string]any
}
