package analysis

import (
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// questions implements [ask.Questions], which keeps them out of this package's API.
type questions struct{ *Snapshot }

func init() { ask.Of = func(snapshot any) ask.Questions { return questions{snapshot.(*Snapshot)} } }

func (q questions) Literal(text string) (cnf.Lit, error) { return navigate.Literal(q.File(), text) }

func (q questions) Assuming(literals []cnf.Lit) any {
	return q.workspace.newSnapshot(q.file.Assuming(literals), q.settings, q.workspace.pool.NewRun)
}
