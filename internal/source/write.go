package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Writer returns what writes a text as the source was stored: in its encoding,
// and in its kind of archive.
func (s Source) Writer(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		data, err := s.encoding.encode(text)
		if err != nil {
			return err
		}
		if s.archive == nil {
			_, err := io.WriteString(w, data)
			return err
		}
		if s.archive.create == nil {
			return fmt.Errorf("cnfls cannot write %s: unpack the file first, or leave out -w", s.archive.name)
		}
		packed, err := s.archive.create(w)
		if err != nil {
			return err
		}
		_, err = io.WriteString(packed, data)
		return errors.Join(err, packed.Close())
	}
}

// PrepareRewrite writes a draft of the file that a text was read from.
func PrepareRewrite(path string, write func(io.Writer) error) (Draft, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Draft{}, fmt.Errorf("cannot replace %s: it is not a regular file", path)
	}
	return prepareFile(path, write)
}

// Prepare writes a draft of an output. A stream has no draft, and is written to
// at once: standard output for "-", a device, a pipe, or an open descriptor.
func Prepare(path string, write func(io.Writer) error) (Draft, error) {
	if stream := standardStream(path); stream != nil {
		return Draft{}, buffered(stream.Name(), stream, write)
	}
	if !isStream(path) {
		return prepareFile(path, write)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return Draft{}, writeError(path, err)
	}
	return Draft{}, errors.Join(buffered(path, file, write), writeError(path, file.Close()))
}

// buffered calls write with a buffer in front of w, whose errors get the given name.
func buffered(name string, w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(namedWriter{name, w}, 64<<10)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

type namedWriter struct {
	name string
	w    io.Writer
}

func (n namedWriter) Write(p []byte) (int, error) {
	written, err := n.w.Write(p)
	return written, writeError(n.name, err)
}

// writeError gives the cause of a failure under the name that the user knows,
// in place of a draft's. It is nil if err is.
func writeError(name string, err error) error {
	if err == nil {
		return nil
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return &fs.PathError{Op: "cannot write", Path: name, Err: err}
}
