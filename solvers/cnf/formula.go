package cnf

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/cnfls/cnfls/solvers/internal/contract"
)

// Formula is a conjunction of clauses, in flat arrays. A clause marked as XOR
// demands an odd number of true literals instead of at least one.
//
// The zero value is the empty formula. Once a formula is handed to an engine,
// nobody changes it.
type Formula struct {
	// NumVars is at least the largest variable in use. Engines size their
	// tables by it, so whoever builds a formula keeps the numbering dense.
	NumVars int

	lits []Lit
	ends []uint32 // clause i is lits[ends[i-1]:ends[i]]
	xors []int    // indices of the XOR clauses, ascending
}

// FromFlat wraps flat arrays without copying them. ends[i] is the index in
// lits just past clause i, and xors lists the XOR clauses in ascending order.
// It panics if they are not so. It leaves out what follows the last clause in
// lits, and raises NumVars to cover the rest.
func FromFlat(numVars int, lits []Lit, ends []uint32, xors []int) *Formula {
	contract.NumVars(numVars)
	used := 0
	for _, end := range ends {
		contract.Range("the end of a clause", int(end), used, len(lits))
		used = int(end)
	}
	next := 0
	for _, i := range xors {
		contract.Range("the index of an XOR clause", i, next, len(ends)-1)
		next = i + 1
	}
	if used < len(lits) {
		lits = lits[:used:used]
	}
	numVars = max(numVars, contract.Literals(lits...))
	return &Formula{NumVars: numVars, lits: lits, ends: ends, xors: xors}
}

// Flat returns the arrays that [FromFlat] takes. They are read-only.
func (f *Formula) Flat() (lits []Lit, ends []uint32, xors []int) { return f.lits, f.ends, f.xors }

// Add appends a copy of a clause, and raises NumVars to cover it.
func (f *Formula) Add(lits ...Lit) {
	f.NumVars = max(f.NumVars, contract.Literals(lits...))
	f.lits = append(f.lits, lits...)
	f.ends = append(f.ends, uint32(len(f.lits)))
}

// AddXOR appends a clause that demands an odd number of true literals.
func (f *Formula) AddXOR(lits ...Lit) {
	f.Add(lits...)
	f.xors = append(f.xors, f.Len()-1)
}

// AddXORAsClauses appends plain clauses that demand an odd number of true
// literals. Their fresh variables follow NumVars, once that covers lits. Each
// is a function of the others, so the number of models stays the same.
func (f *Formula) AddXORAsClauses(lits ...Lit) {
	if len(lits) == 0 {
		f.Add()
		return
	}
	numVars := max(f.NumVars, contract.Literals(lits...))
	contract.NumVars(numVars + len(lits) - 1)
	f.NumVars = numVars
	sum := lits[0]
	for _, l := range lits[1:] {
		next := Lit(f.NumVars + 1)
		f.Add(-next, sum, l)
		f.Add(-next, -sum, -l)
		f.Add(next, -sum, l)
		f.Add(next, sum, -l)
		sum = next
	}
	f.Add(sum)
}

// Len returns the number of clauses, XOR clauses included.
func (f *Formula) Len() int { return len(f.ends) }

// NumLits returns the number of literal occurrences.
func (f *Formula) NumLits() int { return len(f.lits) }

// Clause returns the literals of clause i. They are read-only.
func (f *Formula) Clause(i int) Clause {
	start, end := uint32(0), f.ends[i]
	if i > 0 {
		start = f.ends[i-1]
	}
	return f.lits[start:end:end]
}

// HasXOR reports whether any clause is an XOR clause.
func (f *Formula) HasXOR() bool { return len(f.xors) > 0 }

// IsXOR reports whether clause i is an XOR clause.
func (f *Formula) IsXOR(i int) bool {
	if len(f.xors) == 0 {
		return false
	}
	_, found := slices.BinarySearch(f.xors, i)
	return found
}

// Subset returns the formula of the given clauses, over the same variables.
func (f *Formula) Subset(clauses []int) *Formula {
	sub := &Formula{NumVars: f.NumVars}
	for _, i := range clauses {
		if f.IsXOR(i) {
			sub.AddXOR(f.Clause(i)...)
		} else {
			sub.Add(f.Clause(i)...)
		}
	}
	return sub
}

// Holds reports whether m satisfies clause i.
func (f *Formula) Holds(i int, m Model) bool {
	if !f.IsXOR(i) {
		return m.Satisfies(f.Clause(i))
	}
	odd := false
	for _, l := range f.Clause(i) {
		odd = odd != m.True(l)
	}
	return odd
}

// SatisfiedBy reports whether m assigns every variable and satisfies every clause.
func (f *Formula) SatisfiedBy(m Model) bool {
	if len(m) <= f.NumVars {
		return false
	}
	for i := range f.ends {
		if !f.Holds(i, m) {
			return false
		}
	}
	return true
}

// WriteDIMACS writes the formula in the strictest form: a header, then one
// clause a line.
func (f *Formula) WriteDIMACS(w io.Writer) error {
	out := bufio.NewWriter(w)
	line := []byte("p cnf " + strconv.Itoa(f.NumVars) + " " + strconv.Itoa(f.Len()) + "\n")
	for i := range f.ends {
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = AppendClause(line[:0], f.Clause(i), f.IsXOR(i))
		line = append(line, '\n')
	}
	if _, err := out.Write(line); err != nil {
		return err
	}
	return out.Flush()
}

// AppendClause appends a clause as DIMACS writes it, with its terminating 0
// and no line end.
func AppendClause(buf []byte, c Clause, xor bool) []byte {
	contract.Literals(c...)
	if xor {
		buf = append(buf, 'x')
	}
	for _, l := range c {
		buf = append(strconv.AppendInt(buf, int64(l), 10), ' ')
	}
	return append(buf, '0')
}
