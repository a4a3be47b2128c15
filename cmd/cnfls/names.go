package main

import (
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/printable"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// namesFlag is --names.
type namesFlag bool

func (n *namesFlag) addFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(n), "names", false, "print each variable's name beside its number")
}

// of returns the names to print: the file's, or none.
func (n namesFlag) of(in input) labels {
	if !n {
		return labels{}
	}
	return labels{in.File().Names()}
}

// labels write literals, with their variables' names unless those are nil.
type labels struct{ names *dimacs.Names }

// name returns a whole name, less the characters that would steer a terminal.
func (n labels) name(v cnf.Var) (string, bool) {
	if n.names == nil {
		return "", false
	}
	name, ok := n.names.Of(v)
	return printable.Text(name.Text), ok
}

// printLines prints a line for each literal, such as "b -11 M386".
func (n labels) printLines(out io.Writer, letter string, lits iter.Seq[cnf.Lit]) error {
	for l := range lits {
		name, ok := n.name(l.Var())
		if ok {
			name = " " + name
		}
		if _, err := fmt.Fprintf(out, "%s %d%s\n", letter, l, name); err != nil {
			return err
		}
	}
	return nil
}

// appendWords appends " -11 M386" to a line of several literals. It quotes a
// name that would not read as one word, or would read as a literal.
func (n labels) appendWords(line []byte, l cnf.Lit) []byte {
	line = strconv.AppendInt(append(line, ' '), int64(l), 10)
	switch name, ok := n.name(l.Var()); {
	case !ok:
		return line
	case strings.ContainsAny(name, ` "`) || strings.Trim(name, "+-0123456789") == "":
		return strconv.AppendQuote(append(line, ' '), name)
	default:
		return append(append(line, ' '), name...)
	}
}
