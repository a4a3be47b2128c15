package tsukimoto

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/cnfls/cnfls/solvers"
)

// Width w allows 2^w terms at a node of the tree, but clauses often make most
// of them zero. So a formula over the width limit still gets a trial of this
// many steps, for each byte of the memory budget, before it is refused. A step
// takes a few nanoseconds.
const (
	engineTrial = 0.25
	countTrial  = 2
)

// engineHeadStart lets the engine finish a small formula by branching alone,
// which a reader of its trace can follow. It takes under a millisecond.
const engineHeadStart = 1 << 15

// sureFactor times a trial's steps are allowed when they are sure to suffice.
const sureFactor = 16

// hopelessWidth is refused without a trial.
const hopelessWidth = 500

// The set-up's cost in bytes, garbage included. The recursion's stack is most
// of a variable's.
const (
	bytesPerVariable = 1000
	bytesPerLiteral  = 100
)

// refusal says why the method does not take a formula.
type refusal string

func (r refusal) Error() string { return string(r) }

var errTermsOverflow = errors.New("the cache does not fit in the memory budget")

func memoryOrDefault(memory int64) int64 {
	if memory <= 0 {
		return solvers.DefaultMemory
	}
	return memory
}

func tooLarge(memory int64) error {
	return refusal(fmt.Sprintf("the factors do not fit in %d MB", memory>>20))
}

// widthLimit is 24 for 256 MB.
func widthLimit(memory int64) int { return max(0, bits.Len64(uint64(memory))-5) }
