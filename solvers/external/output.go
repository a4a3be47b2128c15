package external

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// The words of an s line.
const (
	satisfiable   = "SATISFIABLE"
	unsatisfiable = "UNSATISFIABLE"
	undecided     = "UNKNOWN"
	indeterminate = "INDETERMINATE"
)

// maxWord is longer than any literal or status.
const maxWord = 24

// skipped is the kind of a line whose rest does not matter.
const skipped = '-'

// answer reads a solver's standard output as it arrives. It holds one word at
// a time, so neither a long line nor endless output costs memory.
type answer struct {
	status   string // the word of the s line
	values   []int8 // by variable: 1, -1, or 0 when not given
	hasModel bool
	flaw     string // the first thing that breaks the interface
	// unknownComment is set by "c UNKNOWN", which CaDiCaL prints at a limit in place of an s line.
	unknownComment bool

	kind byte // of the current line: 's', 'v', 'c', skipped, or 0 before its first word
	word []byte
}

func (a *answer) Write(p []byte) (int, error) {
	for _, b := range p {
		switch {
		case b == '\n' || b == '\r':
			a.endLine()
		case a.kind == skipped:
		case b == ' ' || b == '\t':
			a.endWord()
		case len(a.word) < maxWord:
			a.word = append(a.word, b)
		}
	}
	return len(p), nil
}

func (a *answer) endLine() {
	a.endWord()
	a.kind = 0
}

func (a *answer) endWord() {
	word := a.word
	a.word = a.word[:0]
	switch {
	case len(word) == 0 || a.flaw != "":
	case a.kind == 's':
		a.readStatus(string(word))
	case a.kind == 'v':
		a.readLiteral(word)
	case a.kind == 'c':
		a.unknownComment = a.unknownComment || string(word) == undecided
		a.kind = skipped
	case string(word) == "s" || string(word) == "v" || string(word) == "c":
		a.kind = word[0]
	default:
		a.kind = skipped
	}
}

func (a *answer) readStatus(word string) {
	switch {
	case word != satisfiable && word != unsatisfiable && word != undecided && word != indeterminate:
		a.flaw = fmt.Sprintf("%q in an s line", word)
	case a.status != "" && a.status != word:
		a.flaw = fmt.Sprintf("both s %s and s %s", a.status, word)
	default:
		a.status = word
	}
}

func (a *answer) readLiteral(word []byte) {
	a.hasModel = true
	n, err := strconv.Atoi(string(word))
	if err != nil || len(word) == maxWord || n <= -len(a.values) || n >= len(a.values) {
		a.flaw = fmt.Sprintf("%q in a v line, which is no literal of the formula", word)
		return
	}
	v, value := n, int8(1)
	if n < 0 {
		v, value = -n, -1
	}
	if a.values[v] == -value {
		a.flaw = "both values for one variable"
	}
	a.values[v] = value
}

// model returns the values of the first numVars variables. A solver may leave
// out those that do not matter, and they are false.
func (a *answer) model(numVars int) cnf.Model {
	m := cnf.NewModel(numVars)
	for v := 1; v <= numVars; v++ {
		m[v] = a.values[v] > 0
	}
	return m
}

// lastLine keeps the start of the last line of a solver's standard error that
// is not blank, which is where a program says why it failed.
type lastLine struct {
	text  []byte
	ended bool
}

const maxComplaint = 100

func (l *lastLine) Write(p []byte) (int, error) {
	for _, b := range p {
		switch {
		case b == '\n' || b == '\r':
			l.ended = true
		case l.ended && b != ' ' && b != '\t':
			l.text, l.ended = append(l.text[:0], b), false
		case !l.ended && len(l.text) < maxComplaint:
			l.text = append(l.text, b)
		}
	}
	return len(p), nil
}

// quote returns the line as the end of a note, with control characters escaped.
func (l *lastLine) quote() string {
	if text := bytes.TrimSpace(l.text); len(text) > 0 {
		return fmt.Sprintf(": %q", text)
	}
	return ""
}
