package analysis

import (
	"github.com/cnfls/cnfls/analysis/internal/wording"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/commands"
	"github.com/cnfls/cnfls/solvers/query"
)

// counted is the problem whose solutions the editor counts.
func (s *Snapshot) counted() query.Problem { return s.file.Projected().Problem }

// countLenses has the number of solutions once it is known, in all and under the
// assumptions. Asking starts the count, so a client without lenses pays nothing.
func (s *Snapshot) countLenses() (lenses []ask.Lens) {
	for _, version := range []*Snapshot{s, s.assumptions().snapshot} {
		if version == nil {
			continue
		}
		if title := wording.CountLens(version.file, version.run.CountLater(version.counted)); title != "" {
			lenses = append(lenses, ask.Lens{Title: title, Command: commands.ShowBackbone})
		}
	}
	return lenses
}
