package analysis

import "context"

func (q questions) NextStep(ctx context.Context) (string, bool, error) {
	return q.actions().NextStep(ctx)
}
