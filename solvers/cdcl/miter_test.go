package cdcl

import (
	"math/rand/v2"
	"slices"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
	"github.com/cnfls/cnfls/solvers"
	"github.com/cnfls/cnfls/solvers/cnf"
)

// builder encodes gates over six inputs, and simulates them: a signal's truth
// table has a bit for each of the 64 assignments.
type builder struct {
	*cnf.Formula
	r      *rand.Rand
	tables []uint64 // by variable
}

const miterInputs = 6

func (b *builder) table(l cnf.Lit) uint64 {
	if l < 0 {
		return ^b.tables[-l]
	}
	return b.tables[l]
}

func (b *builder) signal(table uint64) cnf.Lit {
	b.tables = append(b.tables, table)
	b.NumVars = len(b.tables) - 1
	return cnf.Lit(b.NumVars)
}

func (b *builder) and(in ...cnf.Lit) cnf.Lit {
	table := ^uint64(0)
	for _, l := range in {
		table &= b.table(l)
	}
	out := b.signal(table)
	long := cnf.Clause{out}
	for _, l := range in {
		b.Add(-out, l)
		long = append(long, -l)
	}
	b.Add(long...)
	return out
}

func (b *builder) or(x, y cnf.Lit) cnf.Lit { return -b.and(-x, -y) }

func (b *builder) ite(c, x, y cnf.Lit) cnf.Lit {
	out := b.signal(b.table(c)&b.table(x) | b.table(-c)&b.table(y))
	for _, sign := range []cnf.Lit{1, -1} {
		b.Add(-c, -sign*x, sign*out)
		b.Add(c, -sign*y, sign*out)
	}
	return out
}

func (b *builder) xor(x, y cnf.Lit) cnf.Lit { return b.ite(x, -y, y) }

func (b *builder) majority(x, y, z cnf.Lit) cnf.Lit {
	out := b.signal(b.table(x)&b.table(y) | b.table(z)&(b.table(x)|b.table(y)))
	for _, sign := range []cnf.Lit{1, -1} {
		b.Add(-sign*x, -sign*y, sign*out)
		b.Add(-sign*x, -sign*z, sign*out)
		b.Add(-sign*y, -sign*z, sign*out)
	}
	return out
}

// ring returns a copy of x at the far end of a cycle of implications.
func (b *builder) ring(x cnf.Lit) cnf.Lit {
	last := x
	for range 1 + b.r.IntN(4) {
		next := b.signal(b.table(x))
		b.Add(-last, next)
		last = next
	}
	b.Add(-last, x)
	return last
}

// gate builds a function of one of four kinds, directly or in another way.
func (b *builder) gate(kind int, direct bool, x, y, z cnf.Lit) cnf.Lit {
	ways := [][2]func() cnf.Lit{
		{func() cnf.Lit { return b.and(x, y, z) }, func() cnf.Lit { return b.and(b.and(z, x), y) }},
		{func() cnf.Lit { return b.xor(b.xor(x, y), z) }, func() cnf.Lit { return b.xor(x, b.and(b.or(y, z), -b.and(y, z))) }},
		{func() cnf.Lit { return b.ite(x, y, z) }, func() cnf.Lit { return b.or(b.and(x, y), b.and(-x, z)) }},
		{func() cnf.Lit { return b.majority(x, y, z) }, func() cnf.Lit { return b.ite(b.xor(x, y), z, b.ring(x)) }},
	}
	if direct {
		return ways[kind][0]()
	}
	return ways[kind][1]()
}

// miter says that two random circuits differ at an output. The second computes
// each gate of the first, some in another way; with a bug, one has an input
// negated. The verdict comes from the truth tables.
func miter(seed, gates int, bug bool) (*cnf.Formula, solvers.Verdict) {
	b := &builder{Formula: &cnf.Formula{}, r: cnftest.Rand(seed), tables: []uint64{0}}
	var left []cnf.Lit
	for i := range miterInputs {
		left = append(left, b.signal(^uint64(0)/(1<<(1<<i)+1)))
	}
	right, faulty := slices.Clone(left), b.r.IntN(gates)
	for i := range gates {
		kind, recent := b.r.IntN(4), min(len(left), 10)
		var in [2][3]cnf.Lit
		for k, back := range b.r.Perm(recent)[:3] {
			sign := cnf.Lit(1 - 2*b.r.IntN(2))
			in[0][k], in[1][k] = sign*left[len(left)-1-back], sign*right[len(right)-1-back]
		}
		if bug && i == faulty {
			in[1][0] *= -1
		}
		left = append(left, b.gate(kind, true, in[0][0], in[0][1], in[0][2]))
		right = append(right, b.gate(kind, b.r.IntN(2) == 0, in[1][0], in[1][1], in[1][2]))
	}
	var differences cnf.Clause
	verdict := solvers.Unsat
	for i := len(left) - min(gates, 4); i < len(left); i++ {
		differences = append(differences, b.xor(left[i], right[i]))
		if b.table(left[i]) != b.table(right[i]) {
			verdict = solvers.Sat
		}
	}
	b.Add(differences...)
	return b.Formula, verdict
}

// multipliers says that two n-bit multipliers differ. They have the same adders,
// but the second builds each in another way.
func multipliers(n int) *cnf.Formula {
	b := &builder{Formula: &cnf.Formula{}, r: cnftest.Rand(n), tables: make([]uint64, 2*n+2)}
	zero := cnf.Lit(2*n + 1)
	b.Add(-zero)
	var products [2][]cnf.Lit
	for side := range products {
		sum := slices.Repeat([]cnf.Lit{zero}, 2*n)
		for i := range n {
			carry := zero
			for k := range n {
				bit, old := b.and(cnf.Lit(1+i), cnf.Lit(1+n+k)), sum[i+k]
				sum[i+k], carry = b.gate(1, side == 0, bit, old, carry), b.gate(3, side == 0, bit, old, carry)
			}
			sum[i+n] = carry
		}
		products[side] = sum
	}
	var differences cnf.Clause
	for i, l := range products[0] {
		differences = append(differences, b.xor(l, products[1][i]))
	}
	b.Add(differences...)
	return b.Formula
}
