package lsp

import (
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/testing/lsptest"
)

func FuzzPositions(f *testing.F) {
	f.Add("c é😀x\r\n1 0\r\r\n\n-2", uint16(0), uint16(4), uint8(0))
	f.Add("1\u00a00 2 0 ", uint16(0), uint16(60_000), uint8(200))
	f.Add("c 😀\r1 0\n", uint16(9000), uint16(3), uint8(255))
	f.Fuzz(func(t *testing.T, text string, line, character uint16, repeat uint8) {
		// Repeated, the text spans several of the parser's chunks.
		text = strings.Repeat(strings.ToValidUTF8(text[:min(len(text), 40)], "?"), 1+int(repeat)*40)
		m := mapper{file: dimacs.Parse(text)}
		offset := m.offset(protocol.Position{Line: uint32(line), Character: uint32(character)})
		if want := lsptest.Offset(text, lsptest.Position{Line: int(line), Character: int(character)}); offset != want {
			t.Fatalf("%d:%d is at %d, want %d", line, character, offset, want)
		}
		if offset < len(text) && !utf8.RuneStart(text[offset]) || m.offset(m.position(offset)) != offset {
			t.Fatalf("offset %d is position %v, which is offset %d", offset, m.position(offset), m.offset(m.position(offset)))
		}
	})
}
