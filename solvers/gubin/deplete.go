package gubin

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cnfls/cnfls/internal/work"
)

// Deplete applies formula 3.1 until nothing changes. If ctx ends first it
// returns ctx.Err(): what was cleared so far belongs to no solution, and
// another call goes on from there.
//
// The formula is a conjunction over a third clause, the pivot. Applying it in
// place, a pivot at a time, reaches the same fixed point, and a pivot needs
// another turn only when its own rows have changed.
func (m *Matrix) Deplete(ctx context.Context) error {
	m.refuteEmptyClause()
	p := &pivot{Matrix: m, partial: newBitset(m.size()), meter: *work.NewMeter(ctx), reporter: m.newReporter(ctx)}
	for !m.refuted && (m.turn > 0 || slices.Contains(m.pending, true)) {
		if m.turn == 0 {
			m.pass++
		}
		if m.pending[m.turn] {
			if err := p.apply(ctx, m.turn); err != nil {
				return err
			}
			m.pending[m.turn] = false
		}
		m.turn = (m.turn + 1) % m.clauses()
	}
	return nil
}

// pivot depletes through one clause. A row's supports are the pivot's rows that
// it is compatible with, and a cell goes when its two rows share no support.
type pivot struct {
	*Matrix
	lo, hi int // the pivot's rows

	// partial holds the live rows of other clauses that lack some support. Only
	// they can lose a cell. words is the same set, sparse.
	partial bitset
	words   []word

	// Rows with the same supports lose the same cells. For a pivot of up to
	// eight rows, each set of supports has a slot to itself.
	table [256]struct {
		supports uint64
		losses   []word
	}
	meter    work.Meter // counts words
	reporter *reporter
}

func (p *pivot) apply(ctx context.Context, k int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	p.lo, p.hi = p.span(k)
	p.dropUnsupported(k)
	if p.refuted {
		return nil
	}
	p.findPartial()
	for slot := range p.table {
		p.table[slot].supports = 0
	}
	for r := range p.partial.within(0, p.size()) {
		row, lost := p.cells[r], uint64(0)
		losses := p.losses(row)
		if p.reporter != nil {
			p.reporter.cellsAmong(r, k, losses)
		}
		for _, w := range losses {
			lost |= row[w.index] & w.bits
			row[w.index] &^= w.bits
		}
		if lost != 0 {
			p.pending[p.owner[r]] = true
		}
		if !p.meter.Spend(len(losses)) {
			return p.meter.Err()
		}
	}
	return nil
}

// dropUnsupported clears the rows that fit no row of the pivot k.
func (p *pivot) dropUnsupported(k int) {
	unsupported := p.partial
	copy(unsupported, p.live)
	for s := range p.live.within(p.lo, p.hi) {
		for w, x := range p.cells[s] {
			unsupported[w] &^= x
		}
	}
	for r := range unsupported.within(0, p.size()) {
		i := p.owner[r]
		if p.reporter != nil {
			p.reporter.wholeRow(r, k)
		}
		p.live.remove(r)
		p.pending[i] = true
		if p.live.count(p.span(i)) == 0 {
			p.refute(i, k)
			return
		}
	}
}

func (p *pivot) findPartial() {
	clear(p.partial)
	for s := range p.live.within(p.lo, p.hi) {
		for w, x := range p.cells[s] {
			p.partial[w] |= p.live[w] &^ x
		}
	}
	for s := p.lo; s < p.hi; s++ {
		p.partial.remove(s)
	}
	p.words = p.words[:0]
	for w, x := range p.partial {
		if x != 0 {
			p.words = append(p.words, word{w, x})
		}
	}
}

// losses returns the rows that share no support with the given one.
func (p *pivot) losses(row bitset) []word {
	slot := &p.table[0]
	if p.hi-p.lo <= 64 {
		supports := row.window(p.lo, p.hi) & p.live.window(p.lo, p.hi)
		slot = &p.table[uint8(supports^supports>>8*37)]
		if slot.supports == supports && supports != 0 {
			return slot.losses
		}
		slot.supports = supports
	}
	slot.losses = append(slot.losses[:0], p.words...)
	for at := p.lo; at < p.hi && len(slot.losses) > 0; at += 64 {
		end := min(p.hi, at+64)
		for x := row.window(at, end) & p.live.window(at, end); x != 0 && len(slot.losses) > 0; x &= x - 1 {
			p.meter.Charge(len(slot.losses))
			slot.losses = subtract(slot.losses, p.cells[at+bits.TrailingZeros64(x)])
		}
	}
	return slot.losses
}

// subtract removes the members of s from a sparse set, in place.
func subtract(words []word, s bitset) []word {
	n := 0
	for _, w := range words {
		w.bits &^= s[w.index]
		words[n] = w
		if w.bits != 0 {
			n++
		}
	}
	return words[:n]
}
