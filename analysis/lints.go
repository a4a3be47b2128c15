package analysis

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/rewrite"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// maxHintsOfAKind keeps hints from burying a healthy file.
const maxHintsOfAKind = 30

// clauseIndex returns the index behind hints and simplifications. On a large
// file, building it stops when the snapshot goes stale.
func (s *Snapshot) clauseIndex(ctx context.Context) (*rewrite.Index, error) {
	if !s.isSmall() {
		var cancel context.CancelFunc
		ctx, cancel = s.whileCurrent(ctx)
		defer cancel()
	}
	index, err := s.index.get(ctx, func() (*rewrite.Index, error) { return rewrite.NewIndex(ctx, s.file) })
	return index, causeOf(ctx, err)
}

// lint returns the hints of a readable file, or none if ctx ends first.
func (s *Snapshot) lint(ctx context.Context) []rewrite.Hint {
	hints, _ := s.hints.get(ctx, func() ([]rewrite.Hint, error) {
		index, err := s.clauseIndex(ctx)
		if err != nil {
			return nil, err
		}
		hints, err := index.Hints(ctx, maxHintsOfAKind)
		return append(thinSubsumed(hints), unusedVariables(s.file)...), err
	})
	return hints
}

// thinSubsumed keeps one subsumed-clause hint of a file that has too many to
// list. So many come from the encoding, as under a feature model's root, and
// are no slips to look at one by one.
func thinSubsumed(hints []rewrite.Hint) []rewrite.Hint {
	subsumed := func(h rewrite.Hint) bool { return h.Code == rewrite.SubsumedClause }
	last := slices.IndexFunc(hints, func(h rewrite.Hint) bool { return subsumed(h) && h.More > 0 })
	if last < 0 {
		return hints
	}
	first := slices.IndexFunc(hints, subsumed)
	hints[first].More = hints[last].More + maxHintsOfAKind - 1
	return append(hints[:first+1], slices.DeleteFunc(hints[first+1:], subsumed)...)
}

// shownHints returns the hints of a small file at once, and those of a large one once found.
func (s *Snapshot) shownHints(f findings) []rewrite.Hint {
	if s.settings.Hints && s.isSmall() {
		return s.lint(context.Background())
	}
	return f.hints
}

// findHints lints a large file and shows the result.
func (s *Snapshot) findHints(ctx context.Context) {
	if hints := s.lint(ctx); len(hints) > 0 {
		s.update(func(f *findings) { f.hints = hints })
	}
}

// unusedVariables gives one hint, on the header, for all declared variables that are in no clause.
func unusedVariables(file *dimacs.File) []rewrite.Hint {
	header, ok := file.Header()
	if !ok || header.Vars <= 0 {
		return nil
	}
	// The bit set is paged so that its size follows the content.
	const pageSize = 512
	pages := map[cnf.Var]*[pageSize / 64]uint64{}
	var page *[pageSize / 64]uint64
	number := cnf.Var(-1)
	for clause := range file.Clauses() {
		for _, l := range clause.Lits {
			v := l.Var()
			if int64(v) > header.Vars {
				continue
			}
			if v/pageSize != number {
				if number = v / pageSize; pages[number] == nil {
					pages[number] = new([pageSize / 64]uint64)
				}
				page = pages[number]
			}
			page[v%pageSize/64] |= 1 << (v % 64)
		}
	}
	unused := header.Vars
	for _, page := range pages {
		for _, word := range page {
			unused -= int64(bits.OnesCount64(word))
		}
	}
	if unused == 0 {
		return nil
	}

	const listed = 5
	var examples []string
	for v := cnf.Var(1); int64(len(examples)) < min(listed, unused); v++ {
		if page := pages[v/pageSize]; page == nil || page[v%pageSize/64]>>(v%64)&1 == 0 {
			examples = append(examples, fmt.Sprint(v))
		}
	}
	message := fmt.Sprintf("variable %s is declared but is in no clause", examples[0])
	if unused > 1 {
		if unused > listed {
			examples = slices.Concat(examples, []string{"…"})
		}
		message = fmt.Sprintf("%v declared variables are in no clause: %s", solvers.Number(unused), strings.Join(examples, ", "))
	}
	return []rewrite.Hint{{Code: codeUnusedVariable, Span: header.Span, Message: message}}
}
