package source

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cnfls/cnfls/internal/atexit"
)

// Draft is a file that is written in full and not yet in its place. The zero
// value has nothing left to do.
type Draft struct {
	name, path string // as the user gave it, and with its links followed
	content    *temporary
	// backup is a copy of the old file, if a rename would part that from its
	// other names or its owner. The content is then written over it.
	backup *temporary
}

// temporary is a hidden file that does not outlive the process.
type temporary struct {
	*os.File
	remove func()
	keep   bool // It holds the only copy of something.
}

func newTemporary(dir string, mode fs.FileMode) (t *temporary, err error) {
	t = &temporary{}
	t.remove, err = atexit.Create(func() (undo func(), err error) {
		t.File, err = os.OpenFile(filepath.Join(dir, ".cnfls-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
		return func() {
			if _ = t.Close(); !t.keep {
				_ = os.Remove(t.Name())
			}
		}, err
	})
	if err != nil {
		return nil, err
	}
	return t, nil
}

// prepareFile writes a draft next to the stored file that name leads to.
func prepareFile(name string, write func(io.Writer) error) (_ Draft, err error) {
	d := Draft{name: name}
	defer func() {
		if err != nil {
			d.Discard()
		}
	}()
	if d.path, _, err = followLinks(name); err != nil {
		return Draft{}, writeError(name, err)
	}
	old, err := os.Stat(d.path)
	mode := fs.FileMode(0o600)
	if errors.Is(err, fs.ErrNotExist) {
		mode, err = 0o666, nil
	}
	if err == nil {
		d.content, err = newTemporary(filepath.Dir(d.path), mode)
	}
	if err != nil {
		return Draft{}, writeError(name, err)
	}
	if err := buffered(name, d.content, write); err != nil {
		return Draft{}, err
	}
	switch {
	case old == nil:
	case hasOneName(d.path, old) && giveOwner(d.content.File, old):
		err = d.content.Chmod(old.Mode()) // after the owner, whose change clears mode bits
	default:
		err = d.backUp()
	}
	if err == nil {
		err = d.content.Sync()
	}
	if err == nil && d.backup == nil {
		err = d.content.Close()
	}
	if err != nil {
		return Draft{}, writeError(name, err)
	}
	return d, nil
}

// backUp copies the old file, and fails if it cannot be written over.
func (d *Draft) backUp() error {
	old, err := os.OpenFile(d.path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer old.Close()
	if d.backup, err = newTemporary(filepath.Dir(d.path), 0o600); err != nil {
		return err
	}
	if _, err := io.Copy(d.backup.File, old); err != nil {
		return err
	}
	return d.backup.Sync()
}

// Commit puts the drafts in their places, in order, unless ctx has ended. A
// signal does not stop it halfway. The drafts are gone afterwards.
func Commit(ctx context.Context, drafts ...Draft) error {
	for _, d := range drafts {
		defer d.Discard()
	}
	return atexit.Hold(func() error {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, d := range drafts {
			if err := d.commit(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (d Draft) commit() error {
	switch {
	case d.content == nil:
		return nil
	case d.backup == nil:
		return writeError(d.name, os.Rename(d.content.Name(), d.path))
	}
	file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return writeError(d.name, err)
	}
	defer file.Close()
	const all = 1<<63 - 1
	changed, err := overwrite(file, d.content.File, all)
	if err == nil {
		return nil
	}
	// What stopped the write may stop another at the same place, so only the
	// bytes before it are written back.
	if _, restoreErr := overwrite(file, d.backup.File, changed); restoreErr != nil {
		d.backup.keep = true
		return fmt.Errorf("%w; the file is damaged, and its old content is in %s", writeError(d.name, err), d.backup.Name())
	}
	return writeError(d.name, err)
}

// overwrite copies up to limit bytes over the start of a file, and gives it the
// size of the source. On failure, the file may have changed up to the offset returned.
func overwrite(file, from *os.File, limit int64) (changed int64, err error) {
	source, err := from.Stat()
	if err != nil {
		return 0, err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return 0, err
	}
	if changed, err = io.Copy(file, io.NewSectionReader(from, 0, limit)); err != nil {
		return changed, err
	}
	if err := file.Truncate(source.Size()); err != nil {
		return changed, err
	}
	return limit, file.Sync()
}

// Discard removes what is left of the draft.
func (d Draft) Discard() {
	for _, t := range []*temporary{d.content, d.backup} {
		if t != nil {
			t.remove()
		}
	}
}
