package analysis

import (
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
	"github.com/cnfls/cnfls/solvers/query"
)

// counted is the problem whose solutions the editor counts.
func (s *Snapshot) counted() query.Problem { return s.file.Projected().Problem }

// countLenses has the number of solutions once it is known, under the assumptions
// and in all. Asking starts the count, so a client without lenses pays nothing.
func (s *Snapshot) countLenses() (lenses []ask.Lens) {
	for _, version := range []*Snapshot{s.assumptions().snapshot, s} {
		if version == nil {
			continue
		}
		total := version.run.CountLater(version.counted)
		if title := wording.CountLens(version.file, total); title != "" {
			lens := ask.Lens{Title: title, Command: commands.ShowBackbone, Optional: true}
			if version != s {
				lens.Short = wording.CountLeft(version.file, total)
			}
			lenses = append(lenses, lens)
		}
	}
	return lenses
}
