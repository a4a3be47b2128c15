package lsp

import (
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEachDeclaredCommandHasAHandler(t *testing.T) {
	if diff := cmp.Diff(slices.Sorted(maps.Keys(served)), slices.Sorted(maps.Keys(handlers))); diff != "" {
		t.Errorf("(-declared +handled):\n%s", diff)
	}
}
