package why

import (
	"encoding/json"
	"slices"

	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers/cnf"
	"github.com/cnfls/cnfls/solvers/query"
)

type jsonAnswer struct {
	Answer    string      `json:"answer"`
	Literal   cnf.Lit     `json:"literal,omitzero"`
	Steps     []jsonStep  `json:"steps,omitzero"`
	Solutions [][]cnf.Lit `json:"solutions,omitzero"`
}

type jsonStep struct {
	Kind    query.StepKind `json:"kind"`
	Literal cnf.Lit        `json:"literal,omitzero"`
	Lines   []int          `json:"lines,omitzero"`
}

// JSON gives the answer as one object on one line, in the file's numbers and lines.
func (a Answer) JSON() (string, error) {
	p, out := a.File.About(a.Variable), jsonAnswer{Answer: "satisfiable"}
	switch {
	case a.Forced != 0:
		out.Answer, out.Literal = "forced", p.FileLit(a.Forced)
	case a.Steps != nil:
		out.Answer = "unsatisfiable"
	case a.Variable != 0:
		out.Answer = "free"
	}
	for _, s := range a.Steps {
		step := jsonStep{Kind: s.Kind}
		if s.Literal != 0 {
			step.Literal = p.FileLit(s.Literal)
		}
		if s.Kind == query.StepSearch {
			step.Lines = []int{}
		}
		for _, c := range s.Clauses {
			step.Lines = append(step.Lines, phrase.Line(a.File.File, c))
		}
		step.Lines = slices.Compact(step.Lines)
		out.Steps = append(out.Steps, step)
	}
	for _, model := range a.Solutions {
		lits, _ := p.Literals(model)
		out.Solutions = append(out.Solutions, slices.AppendSeq([]cnf.Lit{}, lits))
	}
	text, err := json.Marshal(out)
	return string(text) + "\n", err
}
