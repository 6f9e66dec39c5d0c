package chain

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/errs"
)

const checkpointInterval = time.Minute

// saved is how far a chain's files go. It lasts from one invocation to the next.
type saved struct {
	digest   []byte // of the checkpoint; nil if there is none
	steps    int64
	draws    int // in the journal
	journal  durable.Mark
	sinkMark []byte
}

// store is one chain's files in the checkpoint folder. The checkpoint is replaced
// each time, and the journal only gets the draws since the last, so a checkpoint
// late in a run costs no more than an early one.
type store struct {
	checkpoint
	path    string
	lock    *durable.Locked
	journal *durable.Log

	every   int64 // steps; 0 leaves it to the timer
	timer   *time.Timer
	overdue atomic.Bool
}

func (s *store) open(cfg Config) error {
	if _, err := s.marshal(); err != nil {
		return fmt.Errorf("chain: Config.Checkpoint is set, and the method cannot be saved: %w", err)
	}
	base := filepath.Join(cfg.Checkpoint, fmt.Sprintf("chain-%d", s.number))
	s.path = base + ".checkpoint"
	err := os.MkdirAll(cfg.Checkpoint, 0o777)
	if err == nil {
		s.lock, err = durable.Lock(base+".lock", os.O_CREATE)
	}
	if err == nil {
		err = s.load(base+".draws", cfg)
	}
	if err != nil {
		return fmt.Errorf("chain: %w", err)
	}
	if s.every == 0 {
		s.timer = time.AfterFunc(checkpointInterval, func() { s.overdue.Store(true) })
	}
	return nil
}

func (s *store) load(journalPath string, cfg Config) error {
	content, err := os.ReadFile(s.path)
	var digest []byte
	if err == nil {
		digest = digestOf(content)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	switch {
	case s.saved.digest != nil && !bytes.Equal(digest, s.saved.digest):
		return errs.Newf(ErrMismatch, "%s has changed since this result was made; call Run to go on from what is there", s.path)
	case digest == nil:
		s.journal, err = durable.OpenLog(journalPath, nil)
		return err
	case s.saved.digest != nil:
		s.journal, err = durable.OpenLog(journalPath, &s.saved.journal)
		return err
	}
	if err := s.unmarshal(content, cfg); errors.Is(err, ErrMismatch) {
		return fmt.Errorf("cannot resume from %s: %w; run with the same settings, or use another folder", s.path, err)
	} else if err != nil {
		return fmt.Errorf("cannot resume from %s: %w", s.path, err)
	}
	s.saved.digest, s.saved.steps = digest, s.stepsDone()
	if s.journal, err = durable.OpenLog(journalPath, &s.saved.journal); err != nil || cfg.MomentsOnly {
		return err
	}
	if err := s.run.checkMemory(s.kept); err != nil {
		return err
	}
	s.draws.reserve(max(s.kept, cfg.firstGoal()))
	if err := s.draws.readJournal(s.journal, s.kept); err != nil {
		return fmt.Errorf("cannot resume from %s: %w", journalPath, err)
	}
	s.saved.draws = s.kept
	return nil
}

func digestOf(content []byte) []byte {
	digest := sha256.Sum256(content)
	return digest[:]
}

func (s *store) due() bool {
	if s.every == 0 {
		return s.overdue.Load()
	}
	return s.stepsDone()-s.saved.steps >= s.every
}

// save writes a checkpoint, unless the last one is still true.
func (s *store) save() error {
	if s.saved.digest != nil && s.saved.steps == s.stepsDone() {
		return nil
	}
	if err := s.write(); err != nil {
		return fmt.Errorf("chain: cannot write the checkpoint %s, so any earlier one still holds: %w", s.path, err)
	}
	if s.timer != nil {
		s.timer.Reset(checkpointInterval)
		s.overdue.Store(false)
	}
	return nil
}

func (s *store) write() error {
	if err := s.draws.writeJournal(s.journal, s.saved.draws); err != nil {
		return err
	}
	if err := s.journal.Sync(); err != nil {
		return err
	}
	s.saved.draws, s.saved.journal = s.draws.len(), s.journal.Mark
	content, err := s.marshal()
	if err != nil {
		return err
	}
	if err := durable.Replace(s.path, content); err != nil {
		return err
	}
	s.saved.digest, s.saved.steps = digestOf(content), s.stepsDone()
	return nil
}

func (s *store) close() (err error) {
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
