package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/cnfls/cnfls/analysis/dimacs"
)

// archive is a format of compressed file.
type archive struct {
	name, extension string
	magic           string                 // its usual first bytes
	alsoOpens       func(head []byte) bool // tells other valid first bytes; may be nil
	open            func(*bufio.Reader) (io.ReadCloser, error)
	create          func(io.Writer) (io.WriteCloser, error) // nil when it cannot be written
}

// headSize is how many bytes it takes to tell the formats apart.
const headSize = lzma.HeaderLen

var archives = []*archive{
	{"gzip", ".gz", "\x1f\x8b", nil, openGzip,
		func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }},
	{"xz", ".xz", "\xfd7zXZ\x00", nil, openXZ,
		func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) }},
	{"bzip2", ".bz2", "BZh", nil,
		func(r *bufio.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }, nil},
	{"zstd", ".zst", "\x28\xb5\x2f\xfd", opensSkippableFrame, openZstd,
		func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }},
	// LZMA has no magic number: these bytes are the default settings, and any others must be plausible.
	{"lzma", ".lzma", "\x5d\x00\x00", lzma.ValidHeader, openLZMA,
		func(w io.Writer) (io.WriteCloser, error) { return lzma.NewWriter(w) }},
}

func detectArchive(path string, head []byte) (*archive, error) {
	for _, a := range archives {
		if bytes.HasPrefix(head, []byte(a.magic)) || a.alsoOpens != nil && a.alsoOpens(head) {
			return a, nil
		}
		// An archive cut short within its first bytes must not pass for an empty formula.
		if strings.HasPrefix(a.magic, string(head)) && (len(head) > 0 || filepath.Ext(path) == a.extension) {
			return nil, a.damaged(io.ErrUnexpectedEOF)
		}
	}
	return nil, nil
}

// containers are formats that are told only in order to name them.
var containers = []struct {
	name   string
	offset int
	magic  string
}{
	{"zip", 0, "PK\x03\x04"},
	{"7z", 0, "7z\xbc\xaf\x27\x1c"},
	{"LZ4", 0, "\x04\x22\x4d\x18"},
	{"lzip", 0, "LZIP\x01"},
	{"compress (.Z)", 0, "\x1f\x9d"},
	{"tar", 257, "ustar\x00"},
	{"tar", 257, "ustar  \x00"},
}

// refuseContainer returns an error for data that is still packed.
func refuseContainer(data string) error {
	for _, c := range containers {
		if strings.HasPrefix(data[min(c.offset, len(data)):], c.magic) {
			return contentError{fmt.Errorf("cnfls cannot read %s archives: unpack the file first", c.name)}
		}
	}
	return nil
}

func (a *archive) damaged(cause error) error {
	return contentError{fmt.Errorf("the %s archive is truncated or damaged: %w", a.name, cause)}
}

func (a *archive) read(in *bufio.Reader) (data string, err error) {
	r, err := a.open(in)
	if err == nil {
		defer r.Close()
		data, err = readAll(r, 0)
	}
	switch _, unreadable := errors.AsType[*fs.PathError](err); {
	case err == nil || unreadable || errors.Is(err, ErrContent):
		return data, err
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return "", contentError{errors.New("the zstd archive needs a dictionary: unpack it with zstd -d -D first")}
	default:
		return "", a.damaged(err)
	}
}

// skipPadding skips the zeros with which tapes and block devices fill a file up.
// It returns [io.EOF] if nothing follows them.
func skipPadding(r *bufio.Reader) error {
	for {
		if b, err := r.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return r.UnreadByte()
		}
	}
}

func openGzip(r *bufio.Reader) (io.ReadCloser, error) {
	member, err := gzip.NewReader(r)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return gzipMembers{member, r}, nil
}

// gzipMembers reads one member after another. The library would take padding for a damaged member.
type gzipMembers struct {
	*gzip.Reader
	in *bufio.Reader
}

func (g gzipMembers) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if errors.Is(err, io.EOF) {
		if err = skipPadding(g.in); err == nil {
			err = g.Reset(g.in)
			g.Multistream(false)
		}
	}
	return n, err
}

// opensSkippableFrame recognises the frame without text that pzstd writes first.
func opensSkippableFrame(head []byte) bool {
	return len(head) >= 4 && binary.LittleEndian.Uint32(head)&^0xf == 0x184d2a50
}

func openZstd(r *bufio.Reader) (io.ReadCloser, error) {
	// That of zstd --long=31. Only as much of a window is touched as there is text.
	const longestWindow = min(1<<31, math.MaxInt/2)
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(longestWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func openLZMA(r *bufio.Reader) (io.ReadCloser, error) {
	// The decoder allocates the dictionary that the header asks for, but no text needs one larger than itself.
	if head, err := r.Peek(lzma.HeaderLen); err == nil {
		size := head[1:5]
		binary.LittleEndian.PutUint32(size, min(binary.LittleEndian.Uint32(size), dimacs.MaxSize))
	}
	decoder, err := lzma.NewReader(r)
	return io.NopCloser(lzmaStream{decoder, r}), err
}

// lzmaStream refuses data after the stream's end, which the library would leave unread.
type lzmaStream struct {
	decoder io.Reader
	in      *bufio.Reader
}

func (l lzmaStream) Read(p []byte) (int, error) {
	n, err := l.decoder.Read(p)
	if errors.Is(err, io.EOF) {
		if err = skipPadding(l.in); err == nil {
			err = errors.New("more data follows its end")
		}
	}
	return n, err
}
