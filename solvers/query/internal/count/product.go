package count

import (
	"math/big"
	"slices"
)

// product multiplies factors of like size first, because multiplying a million
// of them in a row takes quadratic time.
type product []*big.Int

func (p *product) times(n *big.Int) {
	for len(*p) > 0 && (*p)[len(*p)-1].BitLen() <= 2*n.BitLen() {
		n, *p = new(big.Int).Mul(n, (*p)[len(*p)-1]), (*p)[:len(*p)-1]
	}
	*p = append(*p, n)
}

func (p product) isZero() bool {
	return slices.ContainsFunc(p, func(n *big.Int) bool { return n.Sign() == 0 })
}

// shifted returns the product times 2^bits.
func (p product) shifted(bits uint) *big.Int {
	n := big.NewInt(1)
	for i := len(p) - 1; i >= 0; i-- {
		n.Mul(n, p[i])
	}
	return n.Lsh(n, bits)
}

func powerOfTwo(bits uint) *big.Int { return product{}.shifted(bits) }

// accumulator is a product that allocates nothing while it is short.
type accumulator struct {
	n, spare, sum *big.Int
	long          product
	doublings     uint
}

func (a *accumulator) reset() {
	if a.n == nil {
		a.n, a.spare, a.sum = new(big.Int), new(big.Int), new(big.Int)
	}
	a.n.SetInt64(1)
	a.long, a.doublings = nil, 0
}

func (a *accumulator) double() { a.doublings++ }

func (a *accumulator) timesSum(w *pair) { a.times(a.sum.Add(w[0], w[1])) }

func (a *accumulator) times(factor *big.Int) {
	const maxWords = 256
	a.n, a.spare = a.spare.Mul(a.n, factor), a.n
	if len(a.n.Bits()) > maxWords {
		a.long.times(a.n)
		a.n = big.NewInt(1)
	}
}

// result lasts until the next reset.
func (a *accumulator) result() *big.Int {
	if a.long == nil {
		return a.n.Lsh(a.n, a.doublings)
	}
	a.long.times(a.n)
	return a.long.shifted(a.doublings)
}
