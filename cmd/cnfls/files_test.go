package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/cnfls/cnfls/analysis/dimacs"
	"github.com/cnfls/cnfls/internal/source"
	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

const (
	untidy = "c für\np cnf 1 9\n1  0\n-1 0\n"
	tidy   = "c für\np cnf 1 2\n1 0\n-1 0\n"
)

func inUTF16(order binary.AppendByteOrder, mark string) func(string) string {
	return func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(mark + text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
}

func packed[W io.WriteCloser](create func(io.Writer) (W, error)) func(string) string {
	return func(text string) string {
		var data bytes.Buffer
		w, err := create(&data)
		if err == nil {
			_, err = io.WriteString(w, text)
		}
		if err != nil || w.Close() != nil {
			panic("cannot pack")
		}
		return data.String()
	}
}

var archives = map[string]func(string) string{
	"gz":   packed(func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil }),
	"xz":   packed(xz.NewWriter),
	"lzma": packed(lzma.NewWriter),
	"zst":  packed(func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
}

func TestStoredFormsAreReadAndKept(t *testing.T) {
	forms := map[string]func(string) string{
		"bom":          func(text string) string { return "\ufeff" + text },
		"latin1":       func(text string) string { return strings.ReplaceAll(text, "ü", "\xfc") },
		"utf16le":      inUTF16(binary.LittleEndian, "\ufeff"),
		"utf16be":      inUTF16(binary.BigEndian, "\ufeff"),
		"utf16le-bare": inUTF16(binary.LittleEndian, ""),
		"utf16be-bare": inUTF16(binary.BigEndian, ""),
	}
	maps.Copy(forms, archives)
	for name, store := range forms {
		if r := cnfls(store(tidy), "solve", "-"); r.status != 20 || r.stderr != "" {
			t.Errorf("%s: %+v", name, r)
		}
		path := write(t, "a.cnf."+name, store(untidy))
		if r := cnfls("", "fmt", "-w", path); cnftest.Text(t, path) != store(tidy) {
			t.Errorf("%s: wrote %q; %+v", name, cnftest.Text(t, path), r)
		}
	}
}

func TestATruncatedArchiveIsNeverAShorterFormula(t *testing.T) {
	whole := map[string]string{"bz2": cnftest.Text(t, "testdata/unsat.cnf.bz2")}
	for name, pack := range archives {
		whole[name] = pack(tidy)
	}
	for name, data := range whole {
		path := write(t, "a.cnf."+name, data)
		if r := cnfls("", "solve", path); r.status != 20 {
			t.Errorf("%s: %+v", name, r)
		}
		for length := len(data) - 1; length >= 0; length-- {
			if err := os.Truncate(path, int64(length)); err != nil {
				t.Fatal(err)
			}
			if s, err := source.Read(t.Context(), path); !errors.Is(err, source.ErrContent) {
				t.Errorf("%d of %d bytes of %s read as %q, %v", length, len(data), name, s.Text, err)
			}
		}
		if r := cnfls(data[:len(data)-4], "solve", "-"); r.status != 1 || !strings.Contains(r.stderr, "truncated") {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestAFailedWriteLeavesTheFile(t *testing.T) {
	data := cnftest.Text(t, "testdata/unsat.cnf.bz2")
	path := write(t, "a.cnf.bz2", data)
	r := cnfls("", "simplify", "-w", "--map", path+".map", path)
	left, _ := os.ReadDir(filepath.Dir(path))
	if r.status != 2 || !strings.Contains(r.stderr, "cannot write bzip2") || cnftest.Text(t, path) != data || len(left) != 1 {
		t.Errorf("%+v left %v", r, left)
	}
}

func TestTheSizeLimit(t *testing.T) {
	path := write(t, "huge.cnf", tidy)
	if err := os.Truncate(path, dimacs.MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if r := cnfls("", "check", path); r.status != 1 || !strings.Contains(r.stdout, "512 MiB [limit-exceeded]") {
		t.Errorf("%+v", r)
	}
	bomb := strings.Repeat(archives["zst"](strings.Repeat("c\n", 4<<20)), dimacs.MaxSize>>23+1)
	if r := cnfls(bomb, "solve", "-"); r.status != 1 || !strings.Contains(r.stderr, "over the limit of 512 MiB") {
		t.Errorf("%+v", r)
	}
}
