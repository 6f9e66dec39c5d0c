package parallel_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
)

func TestEveryTaskRunsOnceEvenAfterAFailure(t *testing.T) {
	broken := errors.New("broken")
	for _, workers := range []int{1, 3, 100} {
		calls := make([]int, 20)
		failed, err := parallel.For(t.Context(), "test", len(calls), workers, func(ctx context.Context, worker, task int) error {
			calls[task]++
			switch {
			case worker >= min(workers, len(calls)):
				t.Errorf("there is a worker %d of %d", worker, workers)
			case task == 7:
				return broken
			case task > 7:
				<-ctx.Done()
				return ctx.Err()
			}
			return nil
		})
		if failed != 7 || !errors.Is(err, broken) || slices.Min(calls) != 1 || slices.Max(calls) != 1 {
			t.Errorf("%d workers: task %d failed with %v, after the calls %v", workers, failed, err, calls)
		}
	}
}

func TestPanicsAndExitsAreFailures(t *testing.T) {
	for want, leave := range map[string]func(){"boom": func() { panic("boom") }, "Goexit": runtime.Goexit} {
		_, err := parallel.For(t.Context(), "test", 4, 2, func(context.Context, int, int) error {
			leave()
			return nil
		})
		mctest.Error(t, err, errs.ErrPanic, want)
	}
}

func TestEachPanicsInTheCaller(t *testing.T) {
	defer func() {
		err, _ := recover().(error)
		mctest.Error(t, err, errs.ErrPanic, "boom")
	}()
	parallel.Each(3, func(*int, int) { panic("boom") })
}
