package count

import "math/big"

// product multiplies factors of like size first, because multiplying a million
// of them in a row takes quadratic time.
type product []*big.Int

func (p *product) times(n *big.Int) {
	for len(*p) > 0 && (*p)[len(*p)-1].BitLen() <= 2*n.BitLen() {
		n, *p = new(big.Int).Mul(n, (*p)[len(*p)-1]), (*p)[:len(*p)-1]
	}
	*p = append(*p, n)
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
