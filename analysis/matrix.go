package analysis

import (
	"bytes"
	"context"
	"fmt"
	"image/png"

	"github.com/cnfls/cnfls/analysis/internal/phrase"
	"github.com/cnfls/cnfls/analysis/internal/picture"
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
