package checkpoint

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

const defaultInterval = time.Minute

// Saved is how far a chain's files go. It lasts from one invocation to the next.
type Saved struct {
	digest  []byte // of the checkpoint; nil if there is none
	steps   int64
	draws   int // in the journal
	journal durable.Mark
	// SinkMark is what the sink gave at its last sync.
	SinkMark []byte
}

// Store is one chain's files in the checkpoint folder. The checkpoint is replaced
// each time, and the journal only gets the draws since the last, so a checkpoint
// late in a run costs no more than an early one.
type Store struct {
	Record
	path    string
	lock    *durable.Locked
	journal *durable.Log

	every   int64 // steps; 0 leaves it to the timer
	timer   *time.Timer
	overdue atomic.Bool
}

// Open locks the chain's files in the folder, and restores the record from them if
// there are any. accept may then refuse it, before its draws are read. A checkpoint
// is due after every so many steps, or if that is 0 after a minute. Close the store
// even after an error.
func (s *Store) Open(folder string, every int, accept func() error) error {
	s.every = int64(every)
	if _, err := s.marshal(); err != nil {
		return fmt.Errorf("chain: Config.Checkpoint is set, and the method cannot be saved: %w", err)
	}
	base := filepath.Join(folder, fmt.Sprintf("chain-%d", s.Chain))
	s.path = base + ".checkpoint"
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		s.lock, err = durable.Lock(base+".lock", os.O_CREATE)
	}
	if err == nil {
		err = s.load(base+".draws", accept)
	}
	if err != nil {
		return fmt.Errorf("chain: %w", err)
	}
	if s.every == 0 {
		s.timer = time.AfterFunc(defaultInterval, func() { s.overdue.Store(true) })
	}
	return nil
}

func (s *Store) load(journalPath string, accept func() error) error {
	content, err := os.ReadFile(s.path)
	var digest []byte
	if err == nil {
		digest = digestOf(content)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	switch {
	case s.Saved.digest != nil && !bytes.Equal(digest, s.Saved.digest):
		return errs.Newf(codec.ErrMismatch, "%s has changed since this result was made; call Run to go on from what is there", s.path)
	case digest == nil:
		s.journal, err = durable.OpenLog(journalPath, nil)
		return err
	case s.Saved.digest != nil:
		s.journal, err = durable.OpenLog(journalPath, &s.Saved.journal)
		return err
	}
	if err = s.unmarshal(content); err == nil {
		err = accept()
	}
	if errors.Is(err, codec.ErrMismatch) {
		return fmt.Errorf("cannot resume from %s: %w; run with the same settings, or use another folder", s.path, err)
	} else if err != nil {
		return fmt.Errorf("cannot resume from %s: %w", s.path, err)
	}
	s.Saved.digest, s.Saved.steps = digest, s.StepsDone()
	if s.journal, err = durable.OpenLog(journalPath, &s.Saved.journal); err != nil || s.Draws.Moments != nil {
		return err
	}
	if err := s.Draws.ReadJournal(s.journal, s.Kept); err != nil {
		return fmt.Errorf("cannot resume from %s: %w", journalPath, err)
	}
	if s.version == 1 {
		s.recount(s.Draws)
	}
	s.Saved.draws = s.Kept
	return nil
}

// Due reports whether it is time for a checkpoint.
func (s *Store) Due() bool {
	if s.every == 0 {
		return s.overdue.Load()
	}
	return s.StepsDone()-s.Saved.steps >= s.every
}

// Save writes a checkpoint, unless the last one is still true.
func (s *Store) Save() error {
	if s.Saved.digest != nil && s.Saved.steps == s.StepsDone() {
		return nil
	}
	if err := s.write(); err != nil {
		return fmt.Errorf("chain: cannot write the checkpoint %s, so any earlier one still holds: %w", s.path, err)
	}
	if s.timer != nil {
		s.timer.Reset(defaultInterval)
		s.overdue.Store(false)
	}
	return nil
}

func (s *Store) write() error {
	if err := s.Draws.WriteJournal(s.journal, s.Saved.draws); err != nil {
		return err
	}
	if err := s.journal.Sync(); err != nil {
		return err
	}
	s.Saved.draws, s.Saved.journal = s.Draws.Len(), s.journal.Mark
	content, err := s.marshal()
	if err != nil {
		return err
	}
	if err := durable.Replace(s.path, content); err != nil {
		return err
	}
	s.Saved.digest, s.Saved.steps = digestOf(content), s.StepsDone()
	return nil
}

// Close releases the files.
func (s *Store) Close() (err error) {
	if s.timer != nil {
		s.timer.Stop()
	}
	if s.journal != nil {
		err = s.journal.Close()
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Close())
	}
	return err
}
