package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/guard"
	"github.com/cnfls/cnfls/analysis/internal/rewrite"
	"github.com/cnfls/cnfls/internal/bug"
)

// The kinds of actions, as the protocol names them.
const (
	QuickFix = "quickfix"
	Rewrite  = "refactor.rewrite"
	FixAll   = "source.fixAll.cnfls"
)

// Action is a change that the user can choose.
type Action struct {
	// ID names the action to [Snapshot.Resolve], on the same snapshot.
	ID          string
	Title, Kind string
	Preferred   bool
	// Refused says why the action cannot be carried out, if it cannot.
	Refused string
	// Fixes is the diagnostic that a quick fix answers, if it answers one.
	Fixes *Diagnostic
}

// Change is what an action does.
type Change struct {
	Edits []dimacs.Edit // sorted and disjoint
	// Summary tells the user what happened, where the edit does not show it.
	Summary string
}

// The first part of an action's ID says who resolves it.
const (
	idProblem    = "fix"
	idRepair     = "repair"
	idFormat     = "format"
	idRename     = "rename"
	idCommentOut = "comment-out"
	idCorrection = "correct"
	idRewrite    = "rewrite"
)

// RepairID is the ID of the action that gives the file the strictest form.
const RepairID = idRepair

// FormatID is the ID of the action that repairs the file, but keeps its kind of line end.
const FormatID = idFormat

// SimplifyID returns the ID of the action that simplifies the whole file.
func SimplifyID(keepAllSolutions bool) string {
	return idRewrite + ":" + rewrite.SimplifyID(keeps(keepAllSolutions))
}

func keeps(allSolutions bool) rewrite.Keeps {
	if allSolutions {
		return rewrite.AllSolutions
	}
	return rewrite.Satisfiability
}

// Actions lists what can be done at a span, most specific first. With only,
// it lists the kinds under those alone. The action of kind [FixAll] is listed
// only when only names that very kind: many users ask for source.fixAll on save
// in every language, and do not expect it to change clauses.
func (s *Snapshot) Actions(ctx context.Context, at dimacs.Span, only []string) ([]Action, error) {
	wanted := func(kind string) bool {
		if kind == FixAll {
			return slices.Contains(only, FixAll)
		}
		return len(only) == 0 || slices.ContainsFunc(only, func(prefix string) bool { return strings.HasPrefix(kind+".", prefix+".") })
	}
	actions := s.formatFixes(at)
	if s.file.Readable() {
		if wanted(QuickFix) {
			actions = append(actions, s.coreFixes(ctx, at)...)
		}
		if wanted(QuickFix) || wanted(Rewrite) {
			simplifications, err := s.simplifications(ctx, at, wanted(QuickFix))
			if err != nil {
				return nil, err
			}
			actions = append(actions, simplifications...)
		}
		actions = append(actions, Action{ID: SimplifyID(true), Title: fmt.Sprintf("Simplify file (%v)", rewrite.AllSolutions), Kind: FixAll})
	}
	return slices.DeleteFunc(actions, func(a Action) bool { return !wanted(a.Kind) }), nil
}

func (s *Snapshot) formatFixes(at dimacs.Span) []Action {
	var actions []Action
	repairable := false
	lines := dimacs.Span{Start: s.file.LineStart(s.file.LineOf(at.Start)), End: s.file.Line(s.file.LineOf(at.End)).End}
	for i, p := range s.file.Problems() {
		if p.Fix == nil || !p.Span.Touches(lines) || slices.ContainsFunc(actions, func(a Action) bool { return a.Title == p.Fix.Title }) {
			continue
		}
		keepsSolutions := !p.Blocks() && p.Code != dimacs.EmptyClause
		repairable = repairable || keepsSolutions
		actions = append(actions, Action{
			ID: fmt.Sprint(idProblem, ":", i), Title: p.Fix.Title, Kind: QuickFix, Preferred: keepsSolutions, Fixes: new(problemDiagnostic(p)),
		})
	}
	if repairable && s.file.Readable() {
		actions = append(actions, Action{ID: RepairID, Title: fmt.Sprintf("Repair file (%v)", rewrite.AllSolutions), Kind: QuickFix})
	}
	return actions
}

// simplifications lists the rules that apply. With asFixes, one that answers a hint is its quick fix.
func (s *Snapshot) simplifications(ctx context.Context, at dimacs.Span, asFixes bool) ([]Action, error) {
	index, err := s.clauseIndex(ctx)
	if err != nil {
		return nil, err
	}
	hints := s.shownHints(s.found())
	var actions []Action
	for _, a := range index.Actions(at) {
		action := Action{ID: idRewrite + ":" + a.ID, Title: a.Title, Kind: Rewrite, Refused: a.Refused}
		if i := slices.IndexFunc(hints, func(h rewrite.Hint) bool { return h.Code == a.Fixes && h.Span == a.At }); i >= 0 && asFixes {
			action.Kind, action.Fixes = QuickFix, new(hintDiagnostic(hints[i]))
			action.Preferred = a.Keeps == rewrite.AllSolutions && !slices.ContainsFunc(actions, func(a Action) bool { return a.Preferred })
		}
		actions = append(actions, action)
	}
	return actions, nil
}

var errUnknownAction = errors.New("there is no such action on this version of the file")

// Resolve computes an action's change. It checks that the edits do what the
// action's title says, and fails if they do not.
func (s *Snapshot) Resolve(ctx context.Context, id string) (Change, error) {
	if id == idCorrection && s.file.Readable() {
		return s.correct(ctx)
	}
	change, err := s.propose(ctx, id)
	if err != nil {
		return Change{}, err
	}
	return s.admit(ctx, change)
}

// propose computes a change that has yet to be checked.
func (s *Snapshot) propose(ctx context.Context, id string) (guard.Change, error) {
	kind, rest, _ := strings.Cut(id, ":")
	number, err := strconv.Atoi(rest)
	if err != nil {
		number = -1
	}
	if problems := s.file.Problems(); kind == idProblem && number >= 0 && number < len(problems) && problems[number].Fix != nil {
		return guard.Fix(s.file, problems[number]), nil
	}
	if kind == idRename {
		return s.rename(ctx, rest)
	}
	if err := s.requireReadable(); err != nil {
		return guard.Change{}, err
	}
	switch {
	case kind == idRepair:
		return guard.Format(s.file, "\n"), nil
	case kind == idFormat:
		return guard.Format(s.file, s.file.EOL()), nil
	case kind == idCommentOut && number >= 0 && number < s.file.NumClauses():
		return guard.CommentOut(s.file, []int{number}), nil
	case kind == idRewrite:
		index, err := s.clauseIndex(ctx)
		if err != nil {
			return guard.Change{}, err
		}
		return index.Resolve(ctx, rest)
	}
	return guard.Change{}, errUnknownAction
}

// commentOut turns clauses, in ascending order, into comments.
func (s *Snapshot) commentOut(ctx context.Context, clauses []int, summary string) (Change, error) {
	change := guard.CommentOut(s.file, clauses)
	change.Summary = summary
	return s.admit(ctx, change)
}

// admit is the one way by which edits leave this package.
func (s *Snapshot) admit(ctx context.Context, change guard.Change) (Change, error) {
	change, err := guard.Admit(ctx, s.file, change)
	if bug.Is(err) {
		bug.Report(s.workspace.log, "checking an edit", err)
	}
	return Change{change.Edits, change.Summary}, causeOf(ctx, err)
}
