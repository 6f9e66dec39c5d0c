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
	if s.log.Size > 0 {
		h.Hamiltonian = s.hamiltonian
	}
	writer, err := NewWriter((*lineWriter)(s), h)
	if err != nil {
		return err
	}
	if s.log.Size == 0 {
		if err := s.writeHeader(h); err != nil {
			return failed(err)
		}
	}
	s.writer, s.hamiltonian, s.planned = writer, h.Hamiltonian, int64(info.Config.Draws)
	return nil
}

func streamHeader(number int, info chain.StreamInfo) Header {
	cfg := info.Config
	h := Header{Names: info.Names, Chain: number, Seed: cfg.Seed, Warmup: max(cfg.Warmup, 0), Thin: cfg.Thin, Hamiltonian: info.Gradients}
	h.setTuning(info.Kernel)
	return h
}

// writeHeader leaves room for any count of draws. A kill before the second
// checkpoint leaves a file of which the first knows nothing; it is told from
// somebody else's by its header.
func (s *stream) writeHeader(h Header) error {
	text, err := render(h, (*Writer).WriteHeader)
	if err != nil {
		return err
	}
	before, after, _ := bytes.Cut(text, []byte(countKey+"0"))
	from := len(before) + len(countKey)
	text = fmt.Appendf(nil, "%s%s%-*d%s", before, countKey, countWidth, 0, after)
	old, err := s.log.Peek(0, len(text))
	if err != nil {
		return err
	}
	if len(old) >= from+countWidth {
		copy(old[from:], text[from:from+countWidth])
	}
	if !bytes.HasPrefix(text, old) {
		return s.log.ErrExists()
	}
	s.log.BlankFrom, s.log.BlankTo = int64(from), int64(from+countWidth)
	_, err = (*lineWriter)(s).Write(text)
	return err
}

func render(h Header, part func(*Writer) error) ([]byte, error) {
	var text bytes.Buffer
	w, err := NewWriter(&text, h)
	if err != nil {
		return nil, err
	}
	err = cmp.Or(part(w), w.Flush())
	return text.Bytes(), err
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

func (s *stream) Close() (err error) {
	if s.writer != nil {
		if err = s.finish(); err != nil {
			err = errors.Join(err, s.log.Cut(s.wholeRows))
		}
	}
	return failed(cmp.Or(err, s.log.Close()))
}

// finish makes the file whole, and leaves alone one that is.
func (s *stream) finish() error {
	if err := s.writer.Flush(); err != nil {
		return err
	}
	if err := s.setCount(s.rows); err != nil {
		return err
	}
	footer, err := render(s.writer.header, (*Writer).WriteFooter)
	if err != nil {
		return err
	}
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
