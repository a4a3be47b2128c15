package dimacs

import (
	"fmt"
	"regexp"
	"strings"
)

// refusal finds the one message that stands for all others: the file is too
// large, in another dialect, or no DIMACS at all.
func (f *File) refusal() (Problem, bool) {
	at := f.Anchor()
	if f.Len() > MaxSize {
		return Problem{LimitExceeded, Error, at, fmt.Sprintf("the file is over the limit of %d MiB", MaxSize>>20), nil}, true
	}
	if name, at := f.dialect(); name != "" {
		return Problem{UnsupportedDialect, Information, at, "this file is " + name + "; cnfls gives verdicts on plain CNF and XOR lines only", nil}, true
	}
	if h := f.header; h != nil && h.format != "cnf" {
		message := fmt.Sprintf("the header names the format %s, not cnf", quote(f.Slice(h.formatSpan)))
		return Problem{NotDIMACS, Error, at, message, fixWith("Change the format to cnf", Edit{h.formatSpan, "cnf"})}, true
	}
	if f.header == nil && f.marks[markForeignLine]+f.marks[markStray] > f.NumClauses() {
		at, ok := f.firstMarked(markBadToken)
		if !ok {
			at, _ = f.firstMarked(markStray)
		}
		message := fmt.Sprintf("this is not DIMACS CNF: it has no p cnf header, and %s of text such as %s where clauses of whole numbers should be",
			quantity(int64(f.marks[markForeignLine]+f.marks[markStray]), "line"), quote(f.Slice(at)))
		return Problem{NotDIMACS, Error, at, message, nil}, true
	}
	return Problem{}, false
}

const (
	wcnf    = "WCNF (weighted MaxSAT)"
	gcnf    = "GCNF (group-oriented CNF)"
	icnf    = "iCNF (incremental CNF)"
	qdimacs = "QDIMACS (a quantified formula)"
)

var dialectLine = regexp.MustCompile(`^(h|a|e|\{\d+\})(\s+-?\d+)*\s+0\s*(c\s.*)?$`)

// dialect names the file's dialect by its header, or by the letter that opens
// its first line that is no plain clause.
func (f *File) dialect() (name string, at Span) {
	if h := f.header; h != nil && h.format != "cnf" {
		return map[string]string{"wcnf": wcnf, "gcnf": gcnf, "inccnf": icnf}[h.format], h.Span
	}
	at, ok := f.firstMarked(markBadToken)
	if !ok || at.End-at.Start > len("{2147483647}") {
		return "", at
	}
	line := f.Line(f.LineOf(at.Start))
	if !dialectLine.MatchString(strings.TrimSpace(f.Slice(line))) {
		return "", at
	}
	// The numbers of that line were read as a clause.
	beforeClauses := f.NumClauses() == 0 || f.Clause(0).Span().Start > at.Start
	switch letter := f.byteAt(at.Start); {
	case letter == '{':
		return gcnf, at
	case letter == 'h' && f.header == nil:
		return wcnf, at
	case letter == 'a' && f.header == nil:
		return icnf, at
	case letter != 'h' && beforeClauses:
		return qdimacs, at
	}
	return "", at
}
