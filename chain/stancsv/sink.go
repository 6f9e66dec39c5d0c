package stancsv

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// Sink returns the sink, for chain.Config.Sink, that writes chain K to
// dir/chain-K.csv while it runs. It makes dir if need be. With
// chain.Config.MomentsOnly, a run of any length takes constant memory.
//
// It adds to a file only for the run that wrote it: one that is extended, or
// resumed from a checkpoint. For any other file in its way, the run is refused
// with an error that matches fs.ErrExist.
func Sink(dir string) chain.Sink { return folder(dir) }

type folder string

func (dir folder) Open(number int, mark []byte) (chain.Stream, error) {
	s := &stream{number: number}
	var from *durable.Mark
	if mark != nil {
		if err := codec.Unmarshal(mark, markTag, 1, s.fields); err != nil {
			return nil, failed(fmt.Errorf("the checkpoint is of a run with another sink: %w", err))
		}
		from = &s.mark
	}
	var err error
	if s.log, err = durable.OpenLog(filepath.Join(string(dir), "chain-"+strconv.Itoa(number)+".csv"), from); err != nil {
		return nil, failed(err)
	}
	s.wholeRows = s.log.Size
	return s, nil
}

// stream is one chain's file. Its mark covers the header and the rows, but not the
// footer, nor the header's count of draws, both of which change when it grows.
type stream struct {
	number int
	log    *durable.Log
	writer *Writer // nil before Begin

	mark        durable.Mark
	rows        int64
	hamiltonian bool

	planned   int64
	wholeRows int64 // the size of the file up to its last line break
	grown     bool
}

const (
	markTag    = "stancsv.Sink"
	countKey   = "num_samples = "
	countWidth = 19 // of the greatest int64
)

func (s *stream) fields(c *codec.Codec) {
	s.mark.Fields(c)
	durable.Counts(c, &s.rows)
	c.Bool(&s.hamiltonian)
}

func (s *stream) Begin(info chain.StreamInfo) error {
	h := streamHeader(s.number, info)
	writer, err := NewWriter((*lineWriter)(s), h)
	if err != nil {
		return err
	}
	if s.log.Size > 0 {
		writer.width, err = s.width()
		if writer.width < len(samplerColumns) {
			writer.header.roles = nil // so the footer gives them
		}
	} else {
		s.hamiltonian, err = h.Hamiltonian, s.writeHeader(*writer)
	}
	if err != nil {
		return failed(err)
	}
	s.writer, s.planned = writer, int64(info.Config.Draws)
	return nil
}

func (s *stream) setCount(rows int64) error {
	return s.log.FillBlank(fmt.Appendf(nil, "%-*d", countWidth, rows*int64(s.writer.header.Thin)))
}

func (s *stream) Write(d chain.Draw) error {
	if s.writer == nil {
		return errs.Invalidf("stancsv: Write was called before Begin")
	}
	if !s.grown { // so that the reader can tell a killed run's file by its count
		s.grown = true
		if err := s.setCount(s.planned); err != nil {
			return failed(err)
		}
	}
	s.rows++
	return s.writer.WriteRow(d.Values, &d.Stats)
}

func (s *stream) Sync() ([]byte, error) {
	if s.writer != nil {
		if err := s.writer.Flush(); err != nil {
			return nil, err
		}
	}
	if err := s.log.Sync(); err != nil {
		return nil, failed(err)
	}
	s.mark = s.log.Mark
	return codec.Marshal(markTag, 1, s.fields)
}

// Finish keeps the outcome for the footer.
func (s *stream) Finish(outcome chain.Outcome) error {
	if s.writer != nil {
		s.writer.outcome = outcome
	}
	return nil
}

func (s *stream) Close() (err error) {
	if s.writer != nil {
		if err = s.complete(); err != nil {
			err = errors.Join(err, s.log.Cut(s.wholeRows))
		}
	}
	return failed(cmp.Or(err, s.log.Close()))
}

// complete makes the file whole, and leaves alone one that is.
func (s *stream) complete() error {
	if err := s.writer.Flush(); err != nil {
		return err
	}
	if err := s.setCount(s.rows); err != nil {
		return err
	}
	footer := render(*s.writer, (*Writer).WriteFooter)
	tail, err := s.log.Peek(s.log.Size, len(footer)+1)
	if err == nil && !bytes.Equal(tail, footer) {
		_, err = s.log.Write(footer)
	}
	return err
}

// lineWriter writes to the log, and notes where to cut it if the disk fills up
// within a row.
type lineWriter stream

func (s *lineWriter) Write(p []byte) (int, error) {
	start := s.log.Size
	n, err := s.log.Write(p)
	if last := bytes.LastIndexByte(p[:n], '\n'); last >= 0 {
		s.wholeRows = start + int64(last) + 1
	}
	return n, err
}
