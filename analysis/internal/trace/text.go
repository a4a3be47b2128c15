package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cnfls/cnfls/analysis/internal/markup"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/translate"
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/worksheet"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// writer words the texts of a sheet.
type writer struct {
	markup.Markup
	*names
	bare *writer // for what stands in a code span or block
}

func newWriter(file *translate.File, m markup.Markup) *writer {
	n := &names{file: file, uses: map[string]int{}}
	for name := range file.Names().All() {
		n.uses[phrase.Sanitize(name.Text)]++
	}
	bare := &writer{names: n}
	bare.bare = bare
	return &writer{Markup: m, names: n, bare: bare}
}

func (w *writer) text(t worksheet.Text) string {
	if t.Math && w.Markdown {
		if s := w.bare.text(t); s != "" {
			return w.Verbatim(s)
		}
		return ""
	}
	args := slices.Clone(t.Args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case worksheet.Text:
			args[i] = w.text(arg)
		case cnf.Var:
			args[i] = w.Verbatim(w.variable(arg))
		case cnf.Lit:
			args[i] = w.Verbatim(w.literal(arg))
		case solvers.Clauses:
			args[i] = w.lines(arg)
		case solvers.Solutions:
			args[i] = wording.Namer(w.file).Solutions(arg.Count)
		case solvers.Note:
			args[i] = w.escape(arg.Text(wording.Namer(w.file)))
		case string:
			args[i] = w.escape(arg)
		}
	}
	return fmt.Sprintf(w.escapeFormat(t.Format), args...)
}

// escape leaves the bars, which matter only in a table, to [writer.cell].
func (w *writer) escape(s string) string {
	parts := strings.Split(s, "|")
	for i, part := range parts {
		parts[i] = w.Text(part)
	}
	return strings.Join(parts, "|")
}

// escapeFormat spares the verbs that pick their argument, such as %[1]v.
func (w *writer) escapeFormat(format string) string {
	return strings.ReplaceAll(w.escape(format), `%\[`, "%[")
}

func (w *writer) lines(clauses []int) string {
	var lines []string
	for _, i := range clauses[:min(len(clauses), worksheet.MaxItems)] {
		lines = append(lines, w.Line(phrase.Line(w.file.File, i)))
	}
	lines = slices.Compact(lines)
	if more := len(clauses) - worksheet.MaxItems; more > 0 {
		lines = append(lines, fmt.Sprint(solvers.Number(more), " more"))
	}
	if len(lines) == 1 {
		return "line " + lines[0]
	}
	return "lines " + phrase.List(lines)
}

// names gives each variable a word of its own. A bare number would not do,
// among the papers' values 0 and 1.
type names struct {
	file *translate.File
	uses map[string]int // how many variables have a name
	// numbered is the first word that was made of a number.
	numbered string
}

func (n *names) variable(v cnf.Var) string {
	v = n.file.Plain().FileVar(v)
	name, named := phrase.Name(n.file.File, cnf.Lit(v))
	switch {
	case named && n.uses[name] > 1:
		return fmt.Sprintf("%s#%d", name, v)
	case named:
		return name
	}
	if name = fmt.Sprint("x", v); n.uses[name] > 0 {
		name = fmt.Sprint("#", v)
	}
	if n.numbered == "" {
		n.numbered = name
	}
	return name
}

func (n *names) literal(l cnf.Lit) string {
	name := n.variable(l.Var())
	if l > 0 {
		return name
	}
	if positive, negated := strings.CutPrefix(name, "¬"); negated {
		return positive
	}
	return "¬" + name
}
