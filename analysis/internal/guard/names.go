package guard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/plural"
)

// names returns the names that the edited file lacks, in its numbers. A name
// that appears is an error if the change wrote its comment. It is none if an
// old comment comes to stand beside a neighbour of its form.
func (c *comparison) names() (lost []dimacs.Name, err error) {
	before, after := c.before.Names(), c.after.Names()
	if got, _ := after.Of(c.Renamed); c.Name != "" && got.Text != c.Name {
		return nil, fmt.Errorf("variable %d would be named %.40q", c.Renamed, got.Text)
	}
	for want := range before.All() {
		replaced := c.Name != "" && want.Var == c.Renamed
		want.Var = c.renumbered(want.Var)
		got, named := after.Of(want.Var)
		// The name of a negation is a last resort, and gives way to any other.
		outranked := named && strings.HasPrefix(want.Text, "¬") && !strings.HasPrefix(got.Text, "¬") && !c.isFresh(got.Span)
		if got.Text != want.Text && !replaced && !outranked {
			lost = append(lost, want)
		}
	}
	for got := range after.All() {
		_, named := before.Of(got.Var)
		if !named && got.Var != c.renumbered(c.Renamed) && !c.TextToComments && c.isFresh(got.Span) {
			return nil, fmt.Errorf("variable %d would get the name %.40q", got.Var, got.Text)
		}
	}
	return lost, nil
}

// isFresh reports whether a place lies in a comment that the change writes.
func (c *comparison) isFresh(at dimacs.Span) bool {
	i, _ := slices.BinarySearchFunc(c.fresh, at.End, func(comment dimacs.Span, offset int) int { return comment.End - offset })
	return i < len(c.fresh) && c.fresh[i].Start < at.Start
}

// restate adds a line for each name, in the form that needs no neighbour. The
// lines go above all other names, because a variable's first name counts.
func restate(file *dimacs.File, change Change, names []dimacs.Name, eol string) Change {
	var lines strings.Builder
	for _, name := range names {
		fmt.Fprintf(&lines, "c varname %d %s%s", name.Var, name.Text, eol)
	}
	top := 0
	// Only a rename is sure to leave that line in its place.
	if change.Promise.Renamed != 0 {
		for first := range file.Names().All() {
			top = min(first.Span.Start, file.Anchor().Start)
			break
		}
	}
	insertion := LinesAbove(file, top, lines.String())
	edits := slices.Clone(change.Edits)
	k, _ := slices.BinarySearchFunc(edits, insertion.Span.Start, func(e dimacs.Edit, offset int) int { return e.Span.End - offset })
	if k < len(edits) && edits[k].Span.Start <= insertion.Span.Start {
		edits[k].Text = insertion.Text + edits[k].Text
	} else {
		edits = slices.Insert(edits, k, insertion)
	}
	change.Edits = edits
	change.Summary = strings.TrimSpace(fmt.Sprintf("%s Added %s, for names that would otherwise read as prose.",
		change.Summary, plural.Count(len(names), "c varname line")))
	return change
}

// LinesAbove returns the edit that inserts whole lines above the line of an
// offset. A byte-order mark stays at the start of the file.
func LinesAbove(file *dimacs.File, offset int, lines string) dimacs.Edit {
	const byteOrderMark = "\ufeff"
	at := file.LineStart(file.LineOf(offset))
	if at == 0 && file.Slice(dimacs.Span{End: min(len(byteOrderMark), file.Len())}) == byteOrderMark {
		at = len(byteOrderMark)
	}
	return dimacs.Edit{Span: dimacs.Span{Start: at, End: at}, Text: lines}
}
