package ask

import (
	"context"

	"github.com/cnfls/cnfls/analysis/dimacs"
)

// MatrixQuestions are about Gubin's compatibility matrix.
type MatrixQuestions interface {
	// MatrixPage returns the matrix and its depletion as one self-contained HTML
	// page. Of a file that is too large, it shows a part and says which.
	MatrixPage(ctx context.Context, view MatrixView) ([]byte, error)
	// HasMatrixRows reports whether the page has rows for a literal at the offset.
	HasMatrixRows(offset int) bool
}

// MatrixView says what a page of the matrix is to show first.
type MatrixView struct {
	// Title names the file.
	Title string
	// Cursor, unless it is nil, is the offset around which a large file is shown.
	Cursor *int
	// Light has the rows of a literal at the cursor lit.
	Light bool
	// Selection, unless it is empty, has the clauses to show.
	Selection dimacs.Span
	// Core has the solver look for a core, and fails if there is none. A core
	// that is known already is on the page in any case.
	Core bool
}
