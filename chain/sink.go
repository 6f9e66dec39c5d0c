package chain

import "github.com/ergodic-go/ergodic/diagnostics"

// Draw is one kept draw, as [Config.OnDraw] and a [Sink] get it. The next draw may
// overwrite its slices, so copy what you keep.
type Draw struct {
	// Chain is the chain's number, which counts from [Config.FirstChain].
	Chain int
	// Index counts the chain's draws from 0.
	Index int
	// Values has a value on the natural scale for each of the target's names,
	// whatever [Config.Keep] is.
	Values []float64
	// Stats describes the steps since the draw before. Its DivergedAt is on the
	// natural scale.
	Stats Stats
}

// Sink stores draws as they are made, in such a way that a resumed run leaves each
// of them there exactly once. stancsv.Sink is one. If you need no more than to see
// the draws, [Config.OnDraw] is simpler.
type Sink interface {
	// Open returns the stream of one chain. It changes nothing that is stored,
	// since the run may yet be refused.
	//
	// For a new chain mark is nil, and Open must refuse to replace anything. For a
	// chain that goes on, mark is from [Stream.Sync]. Open must then refuse unless
	// all up to the mark is still there; what lies beyond it is to be dropped.
	Open(chain int, mark []byte) (Stream, error)
}

// Stream is one chain's part of a [Sink]. One goroutine calls it at a time, and
// the streams of several chains are called at once. An error ends the run.
type Stream interface {
	// Begin is called once, before any Write, as soon as warm-up is over. It is
	// also called for a chain that goes on from a mark, with draws to add or not.
	Begin(info StreamInfo) error
	// Write stores a draw, and does not change it.
	Write(d Draw) error
	// Sync makes all that was written survive a crash, and returns a mark of that
	// point, which is not empty. It may come before Begin.
	Sync() (mark []byte, err error)
	// Close is called last, however the run ends. If there was no Begin, it changes
	// nothing that is stored.
	Close() error
}

// Finisher is a [Stream] that also stores what the run knows and its draws do not
// show, so that they get the same verdict wherever they are read.
type Finisher interface {
	Stream
	// Finish comes between the last Sync and Close, if there was a Begin and the chain
	// has not failed, also when the run was stopped. What it stores lies beyond the
	// last mark, so a run that goes on drops it, and calls Finish again.
	Finish(outcome Outcome) error
}

// Outcome is what a run has found out. Every chain's stream gets the same. Change nothing in it.
type Outcome struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Findings and Roles are those of [Result.Draws], but for all of [StreamInfo.Names].
	// The findings name the chains that they concern.
	Findings []diagnostics.Finding
	Roles    []diagnostics.Role
}

// StreamInfo describes a chain at the end of its warm-up. Read it during
// [Stream.Begin], and change nothing in it.
type StreamInfo struct {
	// Names has a name for each of [Draw.Values].
	Names []string
	// Roles tells for each name whether it is sampled or derived, and is nil if the
	// target does not tell. Those of an [Outcome] replace them.
	Roles []diagnostics.Role
	// Method and Config are the run's, with the defaults filled in.
	Method Method
	Config Config
	// Kernel is the chain's tuned kernel.
	Kernel Kernel
	// Gradients is set if the chain uses gradients, and so may diverge. With no
	// warm-up to tell, it is set if the target has one.
	Gradients bool
}
