package ask

import "context"

// The IDs of the action that takes a step of Ufuoma's quick algorithm, and of
// the one that stands in its place at the end, which has no edits.
const (
	StepID       = "rewrite:step"
	ConclusionID = "rewrite:conclusion"
)

// StepQuestions is what a snapshot can be asked about Ufuoma's quick algorithm.
type StepQuestions interface {
	// NextStep says in a sentence what comes next, and whether that is a step that [StepID] takes.
	NextStep(ctx context.Context) (sentence string, possible bool, err error)
}
