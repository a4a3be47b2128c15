// Package trace shows an engine's worksheet as a worked solution, in the file's
// own names and lines.
package trace

import (
	"strings"
	"unicode/utf8"

	"github.com/cnfls/cnfls/analysis/internal/findings"
	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Text shows the sheet of a run, and ends with its outcome, which note words.
func Text(file *translate.File, m markup.Markup, sheet *worksheet.Sheet, o findings.Outcome, note string) string {
	sheet.Closing("Result")
	sheet.Say("%s: %s.", o.Engine.Label, note)
	if o.Verdict == solvers.Sat && len(o.Model) > 1 {
		sheet.Say("The solution, checked against every clause: %v.", worksheet.JoinFunc(len(o.Model)-1, ", ", func(i int) any {
			return worksheet.Textf("%v = %d", cnf.Var(i+1), worksheet.Bit(o.Model[i+1]))
		}).AsMath())
	}
	w := newWriter(file, m)
	var parts []string
	for _, section := range sheet.Sections() {
		parts = append(parts, w.section(section)...)
	}
	intro := m.Text(o.Engine.Description) + "."
	if w.numbered != "" {
		intro += " A variable goes by its name, or else by its number, as in " + m.Verbatim(w.numbered) + "."
	}
	return markup.Paragraphs(append([]string{w.heading(1, m.Text(o.Engine.Label)+", step by step"), intro}, parts...)...) + "\n"
}

func (w *writer) heading(level int, text string) string {
	if text == "" || !w.Markdown {
		return text
	}
	return strings.Repeat("#", level) + " " + text
}

// section returns the paragraphs of a section.
func (w *writer) section(s worksheet.Section) []string {
	parts := []string{w.heading(2, w.text(s.Heading))}
	for rest := s.Entries; len(rest) > 0; {
		n := 1
		for n < len(rest) && continues(rest[0].Kind, rest[n].Kind) {
			n++
		}
		parts, rest = append(parts, w.block(rest[:n])), rest[n:]
	}
	if s.Cut {
		parts = append(parts, "(Cut: the rest of this section is left out.)")
	}
	if s.SectionsCut > 0 {
		parts = append(parts, "(Cut: the trace is long, so it leaves out "+plural.Count(s.SectionsCut, "section")+" here.)")
	}
	return parts
}

// continues reports whether an entry belongs to the block that another began.
func continues(first, next worksheet.Kind) bool {
	if first == worksheet.TableHead {
		return next == worksheet.TableRow
	}
	return next == first && first != worksheet.Paragraph
}

func (w *writer) block(entries []worksheet.Entry) string {
	var lines []string
	switch entries[0].Kind {
	case worksheet.Paragraph:
		return w.text(entries[0].Texts[0])
	case worksheet.Step:
		for _, e := range entries {
			lines = append(lines, "- "+w.text(e.Texts[0]))
		}
		return strings.Join(lines, "\n")
	case worksheet.Display:
		for _, e := range entries {
			lines = append(lines, w.bare.text(e.Texts[0]))
		}
		return w.Block(lines)
	default:
		return w.table(entries)
	}
}

// table pads its columns, since a terminal and Neovim show Markdown as it is.
// Neovim shows a link as its label, so only that counts.
func (w *writer) table(entries []worksheet.Entry) string {
	type cell struct {
		text  string
		width int
	}
	const widest = 60 // a longer cell sticks out
	unlinked := *w
	unlinked.URI = ""
	rows, widths := make([][]cell, len(entries)), []int{}
	for r, e := range entries {
		for c, t := range e.Texts {
			if c == len(widths) {
				widths = append(widths, 1)
			}
			width := utf8.RuneCountInString(unlinked.cell(t))
			rows[r], widths[c] = append(rows[r], cell{w.cell(t), width}), max(widths[c], min(width, widest))
		}
	}
	if w.Markdown {
		var rule []cell
		for _, width := range widths {
			rule = append(rule, cell{strings.Repeat("-", width), width})
		}
		rows = append([][]cell{rows[0], rule}, rows[1:]...)
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		row = append(row, make([]cell, len(widths)-len(row))...)
		lines[r] = "|"
		for c, cell := range row {
			lines[r] += " " + cell.text + strings.Repeat(" ", max(0, widths[c]-cell.width)) + " |"
		}
	}
	return strings.Join(lines, "\n")
}

// cell escapes the bars, which would end a cell even inside a code span.
func (w *writer) cell(t worksheet.Text) string {
	if !w.Markdown {
		return w.text(t)
	}
	return strings.ReplaceAll(w.text(t), "|", `\|`)
}
