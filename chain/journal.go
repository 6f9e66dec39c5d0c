package chain

import (
	"bufio"
	"io"
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/durable"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// The journal holds a chain's kept draws beside its checkpoint, as a series of
// blocks that are small enough to pass through memory one at a time.
const (
	journalTag, journalVersion = "chain.Draws", 1
	numbersInBlock             = 1 << 15
	numbersInStats             = 10
)

// writeJournal appends the draws from the given one on.
func (l *drawLog) writeJournal(w io.Writer, from int) error {
	perBlock := max(1, numbersInBlock/(l.columns+numbersInStats))
	for ; from < l.len(); from += perBlock {
		block, err := durable.Frame(journalTag, journalVersion, func(c *codec.Codec) {
			l.blockFields(c, from, min(perBlock, l.len()-from))
		})
		if err != nil {
			return err
		}
		if _, err := w.Write(block); err != nil {
			return err
		}
	}
	return nil
}

// readJournal fills an empty log with the given number of draws.
func (l *drawLog) readJournal(journal *durable.Log, draws int) error {
	blocks := bufio.NewScanner(journal.Reader())
	blocks.Buffer(nil, math.MaxInt)
	blocks.Split(durable.SplitFrames)
	for blocks.Scan() {
		err := durable.Unframe(blocks.Bytes(), journalTag, journalVersion, func(c *codec.Codec) {
			l.blockFields(c, l.len(), draws-l.len())
		})
		if err != nil {
			return err
		}
	}
	if blocks.Err() == nil && l.len() != draws {
		return errs.Newf(ErrCorrupt, "it has %d draws, and the checkpoint counts %d", l.len(), draws)
	}
	return blocks.Err()
}

// blockFields saves count draws, or loads up to that many.
func (l *drawLog) blockFields(c *codec.Codec, first, count int) {
	most := count
	c.SameInt("the block's first draw", first)
	c.Int(&count)
	c.Require(count > 0 && count <= most, "a block has more draws than the checkpoint counts")
	values := make([]float64, l.columns)
	for i := first; i < first+min(count, most); i++ {
		var stats Stats
		if i < l.len() {
			values, stats = l.row(i), l.stats(i)
		} else if !c.Loading() {
			return
		}
		c.Floats(values)
		c.Float(&stats.LogProb)
		if stats.fields(c, l.columns); c.Loading() {
			l.append(values, &stats)
		}
	}
}
