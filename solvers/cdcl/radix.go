package cdcl

// VMTF sorts the variables of each conflict. Comparisons are slow for that, since
// the processor cannot predict them, and a radix sort makes none.

import "slices"

// Fewer keys than this are sorted by comparisons.
const minRadixKeys = 40

// sortByHighHalf sorts keys whose upper 32 bits are distinct. It uses a second
// list as room, and returns the sorted one first.
func sortByHighHalf(keys, room []uint64) (sorted, spare []uint64) {
	if len(keys) < minRadixKeys {
		slices.Sort(keys)
		return keys, room
	}
	room = reserved(room[:0], len(keys))[:len(keys)]
	lowest, highest := slices.Min(keys)>>32<<32, slices.Max(keys)
	for shift := uint(32); shift < 64 && (highest-lowest)>>shift != 0; shift += 8 {
		var starts [256]uint32
		for _, key := range keys {
			starts[uint8((key-lowest)>>shift)]++
		}
		var sum uint32
		for digit, count := range &starts {
			starts[digit], sum = sum, sum+count
		}
		for _, key := range keys {
			start := &starts[uint8((key-lowest)>>shift)]
			room[*start] = key
			*start++
		}
		keys, room = room, keys
	}
	return keys, room
}
