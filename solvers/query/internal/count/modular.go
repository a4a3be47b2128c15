package count

import (
	"math/big"
	"math/bits"
	"sync"
)

// Each modulus is above 2^modulusBits, and below twice that.
const (
	modulusBits = 61
	maxModuli   = 128
)

// modulus computes modulo an odd n in Montgomery's form, in which x is kept as
// x·2^64 mod n, so that a product needs no division.
type modulus struct {
	n       uint64
	inverse uint64 // of n, modulo 2^64
	one     uint64
}

// moduli are pairwise coprime.
var moduli = sync.OnceValue(func() (list []modulus) {
	all, word := big.NewInt(1), powerOfTwo(64)
	for n := uint64(2<<modulusBits - 1); len(list) < maxModuli; n -= 2 {
		if wide := new(big.Int).SetUint64(n); new(big.Int).GCD(nil, nil, all, wide).BitLen() == 1 {
			all.Mul(all, wide)
			list = append(list, modulus{n, new(big.Int).ModInverse(wide, word).Uint64(), bits.Rem64(1, 0, n)})
		}
	}
	return list
})

// of returns x in Montgomery's form.
func (m modulus) of(x *big.Int) uint64 {
	return bits.Rem64(new(big.Int).Mod(x, new(big.Int).SetUint64(m.n)).Uint64(), 0, m.n)
}

func (m modulus) plus(a, b uint64) uint64 { return min(a+b, a+b-m.n) }

func (m modulus) times(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

// dot returns a·b + c·d.
func (m modulus) dot(a, b, c, d uint64) uint64 {
	high1, low1 := bits.Mul64(a, b)
	high2, low2 := bits.Mul64(c, d)
	low, carry := bits.Add64(low1, low2, 0)
	return m.reduce(high1+high2+carry, low)
}

// reduce divides a number of two words by 2^64. Its high word must be below n.
func (m modulus) reduce(high, low uint64) uint64 {
	excess, _ := bits.Mul64(low*m.inverse, m.n)
	return min(high-excess, high-excess+m.n)
}

// residues finds a number from its remainders, by the Chinese remainder theorem.
type residues struct{ value, product big.Int }

// add takes a remainder in Montgomery's form.
func (r *residues) add(m modulus, remainder uint64) {
	n, step := new(big.Int).SetUint64(m.n), new(big.Int).SetUint64(m.reduce(0, remainder))
	if r.product.Sign() == 0 {
		r.product.SetInt64(1)
	}
	step.Sub(step, &r.value).Mul(step, new(big.Int).ModInverse(&r.product, n)).Mod(step, n)
	r.value.Add(&r.value, step.Mul(step, &r.product))
	r.product.Mul(&r.product, n)
}

// signed sets n to the number nearest to 0 that has all of the remainders.
func (r *residues) signed(n *big.Int) {
	if n.Sub(&r.value, &r.product).CmpAbs(&r.value) > 0 {
		n.Set(&r.value)
	}
}
