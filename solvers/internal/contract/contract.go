// Package contract refuses bad arguments to the exported API. They are bugs in
// the caller, so it panics, and callers check before they change any state.
package contract

import (
	"fmt"
	"math"
)

// Literals panics unless all of lits are literals. It returns their largest variable.
func Literals[L ~int32](lits ...L) (maxVar int) {
	for _, l := range lits {
		if l == 0 || l == math.MinInt32 {
			panic(fmt.Sprintf("%d is not a literal: a literal is a variable from 1 to %d or its negation, and a clause takes no final 0", l, math.MaxInt32))
		}
		maxVar = max(maxVar, int(max(l, -l)))
	}
	return maxVar
}

// Range panics unless n is from low to high, both included.
func Range(what string, n, low, high int) {
	if n < low || n > high {
		panic(outOfRange{what, n, low, high})
	}
}

// NumVars panics unless n can be a number of variables.
func NumVars(n int) { Range("the number of variables", n, 0, math.MaxInt32) }

// outOfRange is worded only when it is printed, which lets Range be inlined.
type outOfRange struct {
	what         string
	n, low, high int
}

func (e outOfRange) Error() string {
	return fmt.Sprintf("%s is %d, and must be from %d to %d", e.what, e.n, e.low, e.high)
}
