package analysis

import (
	"fmt"
	"strings"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
)

// Section is a block of comment lines with the clauses below it.
type Section struct {
	Title, Detail string
	Comments      dimacs.Span
	Span          dimacs.Span // up to the end of its last clause
}

const maxSections = 5000

// Sections divides the file at its comments. The header ends a block of
// comments, and opens a section of its own if clauses follow it directly.
func (s *Snapshot) Sections() []Section {
	if s.file.IsForeign() {
		return nil
	}
	sections := s.commentBlocks()
	for i := range sections {
		section, end := &sections[i], s.file.Len()
		if i+1 < len(sections) {
			end = sections[i+1].Span.Start
		}
		first, last := -1, -1
		for c := range s.file.ClausesIn(dimacs.Span{Start: section.Span.End, End: end}) {
			if first < 0 {
				first = c.Index
			}
			last = c.Index
		}
		if first >= 0 {
			section.Span.End = min(end, s.file.Clause(last).Span().End)
			section.Detail = phrase.Count(last-first+1, "clause")
		}
	}
	return sections
}

func (s *Snapshot) commentBlocks() []Section {
	naming := map[int]bool{}
	for name := range s.file.Names().All() {
		naming[s.file.LineOf(name.Span.Start)] = true
	}
	header, headerAhead := s.file.Header()
	var blocks []Section
	addHeader := func(before int) {
		if headerAhead && header.Span.Start < before {
			blocks = append(blocks, Section{Title: phrase.Tame(s.file.Slice(header.Span)), Comments: header.Span, Span: header.Span})
			headerAhead = false
		}
	}
	lastLine := -2
	for at, comment := range s.file.Comments() {
		line := s.file.LineOf(at.Start)
		// A comment after a clause, or one that is a clause, heads nothing.
		text := strings.Trim(comment[1:], " \t-=*#")
		if at.Start-s.file.LineStart(line) > 40 || strings.TrimSpace(s.file.Slice(dimacs.Span{Start: s.file.LineStart(line), End: at.Start})) != "" ||
			line != lastLine+1 && strings.HasSuffix(text, " 0") && strings.Trim(text, "x-0123456789 ") == "" {
			continue
		}
		if addHeader(at.Start); line != lastLine+1 {
			if len(blocks) >= maxSections {
				break
			}
			blocks = append(blocks, Section{Comments: at})
		}
		block := &blocks[len(blocks)-1]
		block.Comments.End, lastLine = at.End, line
		block.Span = block.Comments
		if block.Title == "" {
			if block.Title = phrase.Tame(strings.TrimSpace(text)); naming[line] {
				block.Title = "Variable names"
			}
		}
	}
	addHeader(s.file.Len())
	for i, block := range blocks {
		if block.Title == "" {
			blocks[i].Title = fmt.Sprint("Line ", s.file.LineOf(block.Span.Start)+1)
		}
	}
	return blocks
}
