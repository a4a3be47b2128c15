package ask

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
)

// TypingQuestions are about a text that is being typed.
type TypingQuestions interface {
	// Shown returns the []analysis.Diagnostic to show now. Until typing pauses, it
	// lacks those about what is merely unfinished.
	Shown() any
	// VerdictLens returns the first lens and its place, if there is to be one.
	// A text with no verdict has one too, so that its lines stay where they are.
	VerdictLens() (title string, at dimacs.Span, ok bool)
	// Typing reports whether the verdict waits for the text to be finished.
	Typing() bool
	// KeepHeader returns the edits that keep the header right, if it is to be kept.
	KeepHeader(ctx context.Context) ([]dimacs.Edit, error)
	// ClosesClause reports whether a clause's 0 ends at an offset.
	ClosesClause(offset int) bool
	// CompleteName completes the word at an offset in a constraint. It reports false anywhere else.
	CompleteName(offset int) (NameCompletions, bool)
}

// NameCompletions are the names that may replace a word.
type NameCompletions struct {
	Items []NameCompletion
	Word  dimacs.Span
}

// NameCompletion is a name, how a constraint spells it, and what it stands for.
type NameCompletion struct{ Name, Text, Detail string }
