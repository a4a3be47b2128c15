package gubin

import (
	"iter"
	"math/bits"
)

// bitset is a set of rows.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (s bitset) has(r int) bool { return s[r>>6]>>(r&63)&1 != 0 }
func (s bitset) add(r int)      { s[r>>6] |= 1 << (r & 63) }
func (s bitset) remove(r int)   { s[r>>6] &^= 1 << (r & 63) }

// window returns the members in [lo, hi) as a word, lo at bit 0. The range
// holds 1 to 64 rows.
func (s bitset) window(lo, hi int) uint64 {
	x := s[lo>>6] >> (lo & 63)
	if last := (hi - 1) >> 6; last != lo>>6 {
		x |= s[last] << (-lo & 63)
	}
	return x & (^uint64(0) >> ((lo - hi) & 63))
}

// count returns the number of members in [lo, hi).
func (s bitset) count(lo, hi int) int {
	n := 0
	for ; lo < hi; lo += 64 {
		n += bits.OnesCount64(s.window(lo, min(hi, lo+64)))
	}
	return n
}

// within yields the members in [lo, hi). The caller may remove the member that it holds.
func (s bitset) within(lo, hi int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := lo; at < hi; at += 64 {
			for x := s.window(at, min(hi, at+64)); x != 0; x &= x - 1 {
				if !yield(at + bits.TrailingZeros64(x)) {
					return
				}
			}
		}
	}
}

// word is one word of a sparse bitset.
type word struct {
	index int
	bits  uint64
}
