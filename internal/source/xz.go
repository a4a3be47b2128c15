package source

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/ulikunitz/xz"
)

// openXZ also checks that the archive ends in a stream footer. The library
// takes one that is cut at the start of a block for complete.
func openXZ(r *bufio.Reader) (io.ReadCloser, error) {
	in := &xzInput{r: r}
	decoder, err := xz.NewReader(in)
	return io.NopCloser(&xzOutput{decoder, in}), err
}

// xzInput remembers the last two bytes read, less the zeros that may pad a stream.
type xzInput struct {
	r    io.Reader
	last [2]byte
}

func (x *xzInput) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	for _, b := range p[:n] {
		if b != 0 {
			x.last = [2]byte{x.last[1], b}
		}
	}
	return n, err
}

type xzOutput struct {
	decoder io.Reader
	in      *xzInput
}

func (x *xzOutput) Read(p []byte) (int, error) {
	n, err := x.decoder.Read(p)
	if errors.Is(err, io.EOF) && string(x.in.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	// The library has LZMA2 alone, and no value for this error.
	if err != nil && strings.Contains(err.Error(), "unsupported filter") {
		err = contentError{errors.New("the xz archive uses a filter that cnfls lacks, such as BCJ or delta: unpack it with xz -d first")}
	}
	return n, err
}
