package solvers

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cnfls/cnfls/internal/plural"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// Note is a message whose references to the formula are still open. An engine
// knows clause indices and dense variables; the reader wants lines and the
// file's own numbers.
type Note struct {
	format string
	args   []any
}

// Arguments of [Notef] that a [Namer] words. All are formatted with %v.
type (
	// Clauses reads "line 12" or "lines 12 and 40".
	Clauses []int
	// Vars reads "2, 5".
	Vars []cnf.Var
	// Solutions is a count over the formula's NumVars variables. It reads "24 solutions".
	Solutions struct{ Count *big.Int }
	// Number reads "2,000,000".
	Number int64
)

// Namer words references to a formula for the reader of its source.
type Namer interface {
	Clauses(indices []int) string
	Var(v cnf.Var) string
	Solutions(count *big.Int) string
}

// Notef makes a note. Arguments of the types [Clauses], [Vars], [cnf.Var] and
// [Solutions] are worded later, by a [Namer].
func Notef(format string, args ...any) Note { return Note{format, args} }

// Text words the note.
func (n Note) Text(namer Namer) string {
	args := make([]any, len(n.args))
	for i, arg := range n.args {
		switch arg := arg.(type) {
		case Clauses:
			args[i] = namer.Clauses(arg)
		case cnf.Var:
			args[i] = namer.Var(arg)
		case Vars:
			names := make([]string, len(arg))
			for k, v := range arg {
				names[k] = namer.Var(v)
			}
			args[i] = strings.Join(names, ", ")
		case Solutions:
			args[i] = namer.Solutions(arg.Count)
		default:
			args[i] = arg
		}
	}
	return fmt.Sprintf(n.format, args...)
}

// String words the note by clause index and variable number.
func (n Note) String() string { return n.Text(indexNamer{}) }

type indexNamer struct{}

func (indexNamer) Clauses(indices []int) string    { return fmt.Sprint("clauses ", indices) }
func (indexNamer) Var(v cnf.Var) string            { return strconv.Itoa(int(v)) }
func (indexNamer) Solutions(count *big.Int) string { return count.String() + " solutions" }

func (n Number) String() string { return plural.Digits(n) }
