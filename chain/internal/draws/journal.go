package draws

import (
	"bufio"
	"io"
	"math"

	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// The journal holds a chain's kept draws beside its checkpoint, as a series of
// blocks that are small enough to pass through memory one at a time.
const (
	journalTag, journalVersion = "chain.Draws", 1
	numbersInBlock             = 1 << 15
	numbersInStats             = 10
)

// WriteJournal appends the draws from the given one on.
func (l *Log) WriteJournal(w io.Writer, from int) error {
	perBlock := max(1, numbersInBlock/(l.columns+numbersInStats))
	var rows [][]float64
	for i, row := range l.Rows(from) {
		rows = append(rows, row)
		if len(rows) < perBlock && i+1 < l.Len() {
			continue
		}
		block, err := durable.Frame(journalTag, journalVersion, func(c *codec.Codec) { l.saveBlock(c, i+1-len(rows), rows) })
		if err != nil {
			return err
		}
		if _, err := w.Write(block); err != nil {
			return err
		}
		rows = rows[:0]
	}
	return nil
}

// ReadJournal fills an empty log with the given number of draws.
func (l *Log) ReadJournal(journal *durable.Log, draws int) error {
	blocks := bufio.NewScanner(journal.Reader())
	blocks.Buffer(nil, math.MaxInt)
	blocks.Split(durable.SplitFrames)
	for blocks.Scan() {
		if err := durable.Unframe(blocks.Bytes(), journalTag, journalVersion, l.loadBlock); err != nil {
			return err
		}
	}
	if blocks.Err() == nil && l.Len() != draws {
		return errs.Newf(codec.ErrCorrupt, "it has %d draws, and the checkpoint counts %d", l.Len(), draws)
	}
	return blocks.Err()
}

func (l *Log) saveBlock(c *codec.Codec, first int, rows [][]float64) {
	count := len(rows)
	c.Int(&first)
	c.Int(&count)
	for i, row := range rows {
		stats := l.Stats(first + i)
		drawFields(c, row, &stats)
	}
}

func (l *Log) loadBlock(c *codec.Codec) {
	var first, count int
	c.Int(&first)
	c.Int(&count)
	c.Require(first == l.Len(), "a block is out of order")
	row := make([]float64, l.columns)
	for range count {
		var stats Stats
		drawFields(c, row, &stats)
		if !c.Loading() {
			return
		}
		l.append(row, &stats, false)
	}
}

func drawFields(c *codec.Codec, row []float64, stats *Stats) {
	c.Floats(row)
	c.Float(&stats.LogProb)
	stats.Fields(c, len(row))
}
