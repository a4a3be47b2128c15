package source

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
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

// Draft is a file that is written in full and not yet in its place.
type Draft struct{ temporary, path string }

// Prepare writes a draft next to path, with the mode of the file that it will
// replace. A link is followed. A device or a pipe is written directly.
func Prepare(path string, write func(io.Writer) error) (Draft, error) {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Draft{}, err
	}
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return Draft{}, err
		}
		return Draft{}, errors.Join(buffered(file, write), file.Close())
	}
	mode := fs.FileMode(0o666)
	if exists {
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return Draft{}, err
		}
		mode = 0o600
	}
	d := Draft{filepath.Join(filepath.Dir(path), ".cnfls-"+rand.Text()), path}
	file, err := os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return Draft{}, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if err = buffered(file, write); err == nil && exists {
		err = file.Chmod(old.Mode())
	}
	if err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		d.Discard()
		return Draft{}, err
	}
	return d, nil
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(w, 64<<10)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// Commit puts the draft in its place, in one step.
func (d Draft) Commit() error {
	if d.temporary == "" {
		return nil
	}
	defer d.Discard()
	return os.Rename(d.temporary, d.path)
}

// Discard removes the draft, unless it was committed.
func (d Draft) Discard() {
	if d.temporary != "" {
		_ = os.Remove(d.temporary)
	}
}

// Write creates or replaces a file in one step.
func Write(path string, write func(io.Writer) error) error {
	d, err := Prepare(path, write)
	if err != nil {
		return err
	}
	return d.Commit()
}
