package rewrite

import (
	"context"
	"fmt"
	"slices"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// The codes of hints.
const (
	DuplicateLiteral = "duplicate-literal"
	Tautology        = "tautology"
	DuplicateClause  = "duplicate-clause"
	SubsumedClause   = "subsumed-clause"
	PureLiteral      = "pure-literal"
)

// Hint marks something that can go.
type Hint struct {
	Code    string
	Span    dimacs.Span
	Message string
	Related []dimacs.Span
	// More is set on the last hint of a code: how many were left out.
	More int
}

// Hints returns the first limitPerCode hints of each code, in the order of the
// text. A clause that can go whole gets one hint, for its plainest reason.
func (x *Index) Hints(ctx context.Context, limitPerCode int) ([]Hint, error) {
	pace := &pacer{ctx: ctx, err: ctx.Err()}
	var hints []Hint
	list := func(total int, hint func(k int) Hint) {
		listed := min(total, limitPerCode)
		for k := 0; k < listed && pace.spend(64); k++ {
			hints = append(hints, hint(k))
			if k == listed-1 {
				hints[len(hints)-1].More = total - listed
			}
		}
	}
	for _, reason := range [...]traits{isTautology, isDuplicate, isSubsumed} {
		var first []int32
		total := 0
		for i, t := range x.traits {
			if t.redundancy() == reason {
				if total++; total <= limitPerCode {
					first = append(first, int32(i))
				}
			}
		}
		list(total, func(k int) Hint { return x.clauseHint(first[k]) })
	}
	list(len(x.repeats), func(k int) Hint { return x.repeatHint(x.repeats[k]) })
	list(len(x.pures), func(k int) Hint { return x.pureHint(x.pures[k]) })
	if pace.err != nil {
		return nil, pace.err
	}
	slices.SortStableFunc(hints, func(a, b Hint) int { return a.Span.Start - b.Span.Start })
	return hints, nil
}

// redundancy returns the plainest reason why a clause can go whole, or 0.
func (t traits) redundancy() traits {
	reasons := t & (isTautology | isDuplicate | isSubsumed)
	return reasons & -reasons
}

func (x *Index) clauseHint(i int32) Hint {
	h := Hint{Span: x.file.Clause(int(i)).Span()}
	if x.traits[i].redundancy() == isTautology {
		c, k := x.clause(i), 0
		for c[k] != -c[k+1] {
			k++
		}
		h.Code = Tautology
		h.Message = fmt.Sprintf("this clause is always true: it holds both %d and -%[1]d", x.numbering.FileVar(c[k].Var()))
		return h
	}
	h.Related = []dimacs.Span{x.file.Clause(int(x.covers[i])).Span()}
	if line := x.lineOf(x.covers[i]); x.traits[i].redundancy() == isDuplicate {
		h.Code, h.Message = DuplicateClause, fmt.Sprintf("this clause repeats the one on line %d", line)
	} else {
		h.Code, h.Message = SubsumedClause, fmt.Sprintf("this clause follows from the shorter one on line %d", line)
	}
	return h
}

func (x *Index) repeatHint(r repeat) Hint {
	span, l := x.literalAt(r.place)
	first, _ := x.literalAt(place{r.clause, r.first})
	return Hint{Code: DuplicateLiteral, Span: span, Message: fmt.Sprintf("%d is already in this clause", l), Related: []dimacs.Span{first}}
}

func (x *Index) pureHint(p place) Hint {
	span, l := x.literalAt(p)
	clauses := len(x.clausesOf(x.numbering.FormulaLit(l)))
	return Hint{Code: PureLiteral, Span: span, Message: fmt.Sprintf("%d is pure: %d is in no clause, so making %[1]d true satisfies %[3]s at no cost", l, -l, phrase.Count(clauses, "clause"))}
}

// literalAt returns a literal of the text, in the file's numbers.
func (s *source) literalAt(p place) (dimacs.Span, cnf.Lit) {
	c := s.file.Clause(int(p.clause))
	return c.LitSpan(int(p.position)), c.Lits[p.position]
}

// lineOf returns the line that a clause starts on, counting from 1.
func (s *source) lineOf(i int32) int { return phrase.Line(s.file, int(i)) }
