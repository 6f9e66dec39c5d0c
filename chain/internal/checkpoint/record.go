// Package checkpoint saves a chain between two steps, and restores it: the
// [Record] says what, and the [Store] keeps it in files. docs/formats.md has the layout.
package checkpoint

import (
	"bytes"
	"crypto/sha256"

	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/chain/internal/fingerprint"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
)

const recordTag, recordVersion = "chain.Checkpoint", 2

// Settings are what a run must share with the one that it resumes.
type Settings struct {
	Dim, Chain int
	Seed       uint64
	// FixedWarmup is false for the default length, which may change with the library.
	FixedWarmup, HasSink bool
	AllNames, KeptNames  []string
	Init                 []float64
	FirstTuning          []byte
}

// Record points to all that a chain needs to go on.
type Record struct {
	Settings
	*Progress
	// Kernel is from [Tuning].
	Kernel      codec.Saver
	Rand, State codec.Saver
	// Pending holds the merged statistics of the steps since the last draw.
	Pending *draws.Stats
	Draws   *draws.Log
	Saved   *Saved
	// Watch and Problem are left as they are by a record of version 1.
	Watch   *watch.Watch
	Problem *fingerprint.Print

	version int
}

func (r *Record) marshal() ([]byte, error) { return durable.Frame(recordTag, recordVersion, r.fields) }

func (r *Record) unmarshal(content []byte) error {
	return durable.Unframe(content, recordTag, recordVersion, r.fields)
}

func (r *Record) fields(c *codec.Codec) {
	c.SameInt("the dimension", r.Dim)
	c.SameUint64("the seed", r.Seed)
	c.SameInt("the chain's number", r.Chain)
	c.Nested(r.Kernel)
	if r.FixedWarmup {
		c.SameInt("Config.Warmup", r.Warmup)
	} else {
		c.Int(&r.Warmup)
	}
	c.SameInt("Config.Thin", r.Thin)
	c.SameBool("Config.MomentsOnly", r.Draws.Moments != nil)
	c.SameBool("the use of Config.Sink", r.HasSink)
	sameDigest(c, "the target has other names", visitNames(r.AllNames))
	sameDigest(c, "Config.Keep names other columns", visitNames(r.KeptNames))
	sameDigest(c, "Config.Init or WarmStart is different", func(c *codec.Codec) {
		c.Floats(r.Init)
		c.Bytes(&r.FirstTuning)
	})

	c.Nested(r.Rand)
	c.Nested(r.State)
	r.Progress.fields(c)
	if r.Thinned > 0 {
		r.Pending.Fields(c, r.Dim)
	}
	if m := r.Draws.Moments; m != nil {
		m.Count = r.Kept
		c.Floats(m.Mean)
		c.Floats(m.Squares)
	}
	r.Saved.journal.Fields(c)
	c.Bytes(&r.Saved.SinkMark)
	r.version = c.Version()
	if r.version >= 2 {
		r.troubleFields(c)
		r.Watch.Fields(c)
		r.Problem.Fields(c, r.Dim)
	}
}

// sameDigest pins a setting that may be long.
func sameDigest(c *codec.Codec, otherwise string, setting func(*codec.Codec)) {
	record, err := codec.Marshal("", 1, setting)
	c.Fail(err)
	digest := digestOf(record)
	saved := digest
	c.Bytes(&saved)
	if !bytes.Equal(saved, digest) {
		c.Fail(errs.Newf(codec.ErrMismatch, "%s", otherwise))
	}
}

func digestOf(content []byte) []byte {
	digest := sha256.Sum256(content)
	return digest[:]
}

func visitNames(names []string) func(*codec.Codec) {
	return func(c *codec.Codec) {
		for _, name := range names {
			c.String(&name)
		}
	}
}
