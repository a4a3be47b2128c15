package tsukimoto

import (
	"math/big"
	"math/bits"
)

// number is a natural number that stays in a machine word until it overflows.
// Numbers share their big values, which therefore never change.
type number struct {
	small uint64
	large *big.Int // nil when small holds the value
}

func (a number) isZero() bool { return a == number{} }

func (a number) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return new(big.Int).SetUint64(a.small)
}

// words returns the size of what the number points to.
func (a number) words() int {
	if a.large == nil {
		return 0
	}
	return 4 + cap(a.large.Bits())
}

func (a number) plus(b number) number {
	if a.isZero() {
		return b
	}
	if b.isZero() {
		return a
	}
	if sum, carry := bits.Add64(a.small, b.small, 0); carry == 0 && a.large == nil && b.large == nil {
		return number{small: sum}
	}
	return number{large: new(big.Int).Add(a.big(), b.big())}
}

func (a number) times(b number) number {
	switch {
	case a.isZero() || b.isZero():
		return number{}
	case a == number{small: 1}:
		return b
	}
	if high, low := bits.Mul64(a.small, b.small); high == 0 && a.large == nil && b.large == nil {
		return number{small: low}
	}
	return number{large: new(big.Int).Mul(a.big(), b.big())}
}
