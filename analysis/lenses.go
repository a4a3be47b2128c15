package analysis

import "github.com/cnfls/cnfls/internal/ask"

// lensSources each give a feature's lenses, in the order in which they are
// shown. None may wait. When its lenses change, the findings' Revision must grow.
var lensSources = []func(*Snapshot) []ask.Lens{
	(*Snapshot).whyLenses,
	(*Snapshot).assumptionLenses,
	(*Snapshot).sinceSavedLenses,
	(*Snapshot).countLenses,
}

func (q questions) Lenses() (lenses []ask.Lens) {
	if !q.settings.CodeLens || !q.file.Readable() {
		return nil
	}
	for _, source := range lensSources {
		lenses = append(lenses, source(q.Snapshot)...)
	}
	return lenses
}
