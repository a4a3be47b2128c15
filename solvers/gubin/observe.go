package gubin

import (
	"context"
	"math/bits"

	"github.com/cnfls/cnfls/internal/depletion"
)

// reporter tells an observer which cells go. It is nil when nobody watches.
type reporter struct {
	*Matrix
	observe depletion.Observer
	lost    []word // scratch
}

func (m *Matrix) newReporter(ctx context.Context) *reporter {
	if observe := depletion.From(ctx); observe != nil {
		return &reporter{Matrix: m, observe: observe}
	}
	return nil
}

func (m *Matrix) rowAt(r int) depletion.Row {
	return depletion.Row{Clause: m.owner[r], Index: r - m.first[m.owner[r]]}
}

// wholeRow reports a row that is still live, and about to go.
func (o *reporter) wholeRow(r, via int) {
	o.lost = o.lost[:0]
	for w, x := range o.cells[r] {
		o.lost = append(o.lost, word{w, x & o.live[w]})
	}
	o.report(r, via, true)
}

// cellsAmong reports the cells that row r is about to lose to the given rows.
// Those in earlier columns were reported under their other row.
func (o *reporter) cellsAmong(r, via int, rows []word) {
	o.lost = o.lost[:0]
	for _, w := range rows {
		if w.index == r>>6 {
			w.bits &= ^uint64(0) << (r & 63)
		}
		if w.index >= r>>6 {
			o.lost = append(o.lost, word{w.index, w.bits & o.cells[r][w.index]})
		}
	}
	o.report(r, via, false)
}

func (o *reporter) cell(r, s, via int) {
	o.lost = append(o.lost[:0], word{s >> 6, 1 << (s & 63)})
	o.report(r, via, false)
}

func (o *reporter) report(r, via int, whole bool) {
	count := 0
	for _, w := range o.lost {
		count += bits.OnesCount64(w.bits)
	}
	if count > 0 {
		o.observe(depletion.Clearing{Pass: o.pass, Via: via, Row: o.rowAt(r), Whole: whole, Others: o.others, Count: count})
	}
}

func (o *reporter) others(yield func(depletion.Row) bool) {
	for _, w := range o.lost {
		for x := w.bits; x != 0; x &= x - 1 {
			if !yield(o.rowAt(w.index<<6 + bits.TrailingZeros64(x))) {
				return
			}
		}
	}
}
