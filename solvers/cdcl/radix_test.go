package cdcl

import (
	"slices"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

func TestRadixSort(t *testing.T) {
	var keys, room []uint64
	for seed := range 300 {
		r := cnftest.Rand(seed)
		keys = keys[:0]
		lowest, step := r.Uint64N(1<<31), 1+r.Uint64N(1<<r.IntN(23))
		for _, k := range r.Perm(r.IntN(300)) {
			keys = append(keys, (lowest+uint64(k)*step)<<32|uint64(r.Uint32()))
		}
		want := slices.Sorted(slices.Values(keys))
		if keys, room = sortByHighHalf(keys, room); !slices.Equal(keys, want) {
			t.Fatalf("seed %d: got %x", seed, keys)
		}
	}
}
