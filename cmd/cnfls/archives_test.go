package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/cnfls/cnfls/internal/testing/cnftest"
)

// The files in testdata/archives hold this formula, as the tool and the options in each name packed it.
const archived = "p cnf 1 2\n1 0\n-1 0\n"

func TestLessUsualArchivesAreRead(t *testing.T) {
	gz, zeros := archives["gz"], strings.Repeat("\x00", 5000)
	files := map[string]string{
		"padded gzip":         gz(archived) + zeros,
		"padded gzip members": gz(archived[:14]) + zeros + gz(archived[14:]) + "\x00",
	}
	for _, name := range []string{"lzma.lzma", "lzma-lc0.lzma", "pzstd.zst", "zstd-long31.zst"} {
		files[name] = cnftest.Text(t, "testdata/archives/"+name)
	}
	for name, data := range files {
		if r := cnfls(data, "fmt", "-"); r.status != 0 || r.stdout != archived {
			t.Errorf("%s: %+v", name, r)
		}
	}
	if r := cnfls("", "solve", "testdata/archives/small.cnf.lzma"); r.status != 10 {
		t.Errorf("%+v", r)
	}
}

func TestWhatCannotBeUnpackedIsNamed(t *testing.T) {
	var zipped, tarred bytes.Buffer
	z, tape := zip.NewWriter(&zipped), tar.NewWriter(&tarred)
	_, err := z.Create("a.cnf")
	if err := errors.Join(err, z.Close(), tape.WriteHeader(&tar.Header{Name: "a.cnf"}), tape.Close()); err != nil {
		t.Fatal(err)
	}
	for data, says := range map[string]string{
		cnftest.Text(t, "testdata/archives/xz-x86.xz"):   "a filter that cnfls lacks",
		cnftest.Text(t, "testdata/archives/xz-delta.xz"): "a filter that cnfls lacks",
		archives["gz"](archived) + "\x00\x00-1 0\n":      "gzip archive is truncated or damaged",
		strings.Repeat(archives["lzma"](archived), 2):    "more data follows its end",
		zipped.String():                         "cannot read zip archives",
		archives["gz"](tarred.String()):         "cannot read tar archives",
		"\x7fELF\x02\x01\x01\xff\xfe\x90\n\x03": "binary data",
	} {
		r := cnfls(data, "solve", "-")
		unprintable := strings.ContainsFunc(r.stderr, func(r rune) bool { return r != '\n' && (r < ' ' || r > '~') })
		if r.status != 1 || !strings.Contains(r.stderr, says) || unprintable || strings.Contains(r.stderr, `\x`) {
			t.Errorf("want %q: %+v", says, r)
		}
	}
}
