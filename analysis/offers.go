package analysis

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/ask"
)

// offerSources each give a feature's offers at a span of a readable file, in
// the order in which they are shown. None may wait.
var offerSources = []func(*Snapshot, dimacs.Span) []ask.Offer{(*Snapshot).whyOffers, (*Snapshot).assumptionOffers}

func (q questions) Offers(at dimacs.Span) (offers []ask.Offer) {
	if !q.file.Readable() {
		return nil
	}
	for _, source := range offerSources {
		offers = append(offers, source(q.Snapshot, at)...)
	}
	return offers
}

func (q questions) Edits(ctx context.Context, at dimacs.Span, only []string) (_ any, leading int, err error) {
	found, err := q.actions().At(ctx, at, only)
	for i, a := range found {
		if a.Leads {
			leading = i + 1
		}
	}
	return convert(found, exportAction), leading, err
}
