package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Rename gives a variable a new number, if to is one, and else a name.
func (s *Snapshot) Rename(v cnf.Var, to string) ([]dimacs.Edit, error) {
	if err := s.requireReadable(); err != nil {
		return nil, fmt.Errorf("mend the file first: %w", err)
	}
	to = strings.TrimSpace(to)
	if to == "" || strings.ContainsFunc(to, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return nil, errors.New("give a number, or a name on one line")
	}
	if strings.Trim(strings.TrimLeft(to, "+-"), "0123456789") != "" {
		return s.setName(v, to)
	}
	n, err := strconv.ParseInt(to, 10, 32)
	if err != nil || n < 1 {
		return nil, fmt.Errorf("a variable's number is from 1 to %d, without a sign", dimacs.MaxVar)
	}
	return s.renumber(v, cnf.Var(n))
}

func (s *Snapshot) renumber(from, to cnf.Var) ([]dimacs.Edit, error) {
	if from == to {
		return nil, nil
	}
	taken := s.file.Mentions(to)
	for c, k := range s.file.Occurrences(to) {
		taken = []dimacs.Span{c.LitSpan(k)}
		break
	}
	if len(taken) > 0 {
		return nil, fmt.Errorf("variable %d is in use already, on line %d", to, s.file.LineOf(taken[0].Start)+1)
	}
	places := s.file.Mentions(from)
	for c, k := range s.file.Occurrences(from) {
		places = append(places, s.digits(c, k))
	}
	var edits []dimacs.Edit
	for _, at := range places {
		edits = append(edits, dimacs.Edit{Span: at, Text: fmt.Sprint(to)})
	}
	if edit, ok := s.file.DeclareEdit(to); ok {
		edits = append(edits, edit)
	}
	return dimacs.SortEdits(edits), nil
}

// setName changes the variable's name comment, or adds one. It takes the first
// form of comment that reads back as that name.
func (s *Snapshot) setName(v cnf.Var, name string) ([]dimacs.Edit, error) {
	names := s.file.Names()
	for other := range names.All() {
		if other.Text == name && other.Var != v {
			return nil, fmt.Errorf("variable %d has that name already", other.Var)
		}
	}
	old, named := names.Of(v)
	insertAt := s.file.LineStart(s.file.LineOf(s.file.Anchor().Start))
	if named {
		insertAt = s.file.LineStart(s.file.LineOf(old.Span.Start))
	}
	var tries []dimacs.Edit
	for _, form := range []string{"c %d %s", "c varname %d %s"} {
		comment := fmt.Sprintf(form, v, name)
		if named && !old.Bit {
			tries = append(tries, dimacs.Edit{Span: s.file.Line(s.file.LineOf(old.Span.Start)), Text: comment})
		} else {
			tries = append(tries, dimacs.Edit{Span: dimacs.Span{Start: insertAt, End: insertAt}, Text: comment + s.file.EOL()})
		}
	}
	if named && !old.Bit {
		tries = slices.Insert(tries, 0, dimacs.Edit{Span: old.Span, Text: name})
	}
	for _, edit := range tries {
		edited := s.file.Edit(edit)
		if got, _ := edited.Names().Of(v); got.Text == name && edited.Readable() && edited.NumLits() == s.file.NumLits() {
			return []dimacs.Edit{edit}, nil
		}
	}
	return nil, fmt.Errorf("%q would not read back as a name", name)
}
