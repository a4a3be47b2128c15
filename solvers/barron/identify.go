package barron

import (
	"encoding/binary"
	"math/bits"

	"github.com/cnfls/cnfls/solvers/cnf"
)

// boardID identifies a set of variables: by the paper's number where that fits
// in a word, and otherwise by the variables themselves.
type boardID struct {
	number uint64
	vars   string
}

// identifier is algorithm 1. It numbers the subsets of n variables by size, and
// within a size by their variables from the highest down. The paper counts up
// to the set; the combinatorial number system gives the same number directly.
type identifier struct {
	base []uint64 // base[k] sets have fewer than k variables
}

func newIdentifier(n int) identifier {
	base := []uint64{0}
	for k := 0; k <= min(n, maxShared); k++ {
		sets, fits := binomial(n, k)
		next, carry := bits.Add64(base[k], sets, 0)
		if !fits || carry != 0 {
			break
		}
		base = append(base, next)
	}
	return identifier{base}
}

// identify takes a clause whose variables ascend.
func (id identifier) identify(c cnf.Clause) boardID {
	if len(c)+1 >= len(id.base) {
		var vars []byte
		for _, l := range c {
			vars = binary.AppendUvarint(vars, uint64(l.Var()))
		}
		return boardID{vars: string(vars)}
	}
	number := id.base[len(c)]
	for i, l := range c {
		below, _ := binomial(int(l.Var())-1, i+1) // their sum is under base[len(c)+1]
		number += below
	}
	return boardID{number: number}
}

func binomial(n, k int) (value uint64, fits bool) {
	if k > n {
		return 0, true
	}
	value = 1
	for i := 1; i <= k; i++ {
		hi, lo := bits.Mul64(value, uint64(n-k+i))
		if hi >= uint64(i) {
			return 0, false
		}
		value, _ = bits.Div64(hi, lo, uint64(i))
	}
	return value, true
}
