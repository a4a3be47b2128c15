package analysis

import (
	"bytes"
	"context"
	"fmt"
	"image/png"

	"github.com/cnfls/cnfls/analysis/internal/matrixpage"
	"github.com/cnfls/cnfls/analysis/internal/navigate"
	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/picture"
	"github.com/cnfls/cnfls/internal/ask"
	"github.com/cnfls/cnfls/internal/work"
	"github.com/cnfls/cnfls/solvers"
)

// MatrixPNG depletes the whole compatibility matrix and draws it.
func (s *Snapshot) MatrixPNG(ctx context.Context) ([]byte, error) {
	if err := s.file.Unreadable(); err != nil {
		return nil, err
	}
	image, err := picture.Matrix(ctx, s.file.Plain().Formula, func(clause int) string { return fmt.Sprint(phrase.Line(s.File(), clause)) })
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = png.Encode(&out, image)
	return out.Bytes(), err
}

func (q questions) MatrixPage(ctx context.Context, view ask.MatrixView) ([]byte, error) {
	if err := q.file.Unreadable(); err != nil {
		return nil, err
	}
	ctx, stop := q.run.WhileCurrent(ctx)
	defer stop()
	known := q.run.Findings()
	request := matrixpage.Request{MatrixView: view, Refuted: known.Verdict() == solvers.Unsat, CoreClauses: known.Blamed()}
	if view.Core {
		core, err := q.requireCore(ctx)
		if err != nil {
			return nil, err
		}
		request.Refuted, request.CoreClauses = true, core.Clauses
	}
	page, err := matrixpage.Write(ctx, q.File(), request)
	if err != nil {
		return nil, work.Cause(ctx, err)
	}
	return page, nil
}

func (q questions) HasMatrixRows(offset int) bool {
	c, _, ok := navigate.LiteralAt(q.File(), offset)
	return ok && q.file.Readable() && matrixpage.Drawable(c)
}
