// Package parallel is the library's one pool of workers.
package parallel

import (
	"context"
	"runtime"
	"sync"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// For calls work once for each task below n, from at most so many goroutines, which
// it numbers from 0. It returns the first failure and its task, or -1 and nil.
//
// A failure cancels the context that work gets. The remaining tasks are still
// handed out, since each may have something to save. A panic or a runtime.Goexit is
// a failure that matches [errs.ErrPanic], and pkg starts its message.
func For(ctx context.Context, pkg string, n, workers int, work func(ctx context.Context, worker, task int) error) (failed int, failure error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var first sync.Once
	failed = -1
	exited := errs.Newf(errs.ErrPanic, "%s: the target, the kernel or a callback called runtime.Goexit, as t.Fatal does", pkg)
	run := func(worker, task int) {
		err := exited
		defer func() {
			if err != nil {
				first.Do(func() { failed, failure = task, err })
				cancel()
			}
		}()
		defer errs.Recover(&err, errs.ErrPanic, pkg)
		err = work(ctx, worker, task)
	}
	NewTeam(run).Do(n, workers)
	return failed, failure
}

// Each is [For] on every core, for work that has no error to return. Each worker
// has scratch space of its own. A panic is raised again in the caller's goroutine.
func Each[Scratch any](n int, work func(scratch *Scratch, task int)) {
	scratch := make([]*Scratch, runtime.GOMAXPROCS(0))
	_, err := For(context.Background(), "ergodic", n, len(scratch), func(_ context.Context, worker, task int) error {
		if scratch[worker] == nil {
			scratch[worker] = new(Scratch)
		}
		work(scratch[worker], task)
		return nil
	})
	if err != nil {
		panic(err)
	}
}
