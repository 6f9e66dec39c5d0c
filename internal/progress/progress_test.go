package progress

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func ExampleShow() {
	bars := NewBars(9, 2)
	bars[0].Set(40, 2)
	bars[0].Idle("stopped", 100)
	bars[1].Idle("waiting", 100)
	Show(io.MultiWriter(os.Stdout), bars).Close()
	// Output:
	// chain  9 stopped   40/100     - steps/s      - left  2 divergent
	// chain 10 waiting    0/100     - steps/s      - left  0 divergent
}

// watch shows a chain that was resumed at step 1000, and makes 1500 steps in 0.5 s.
func watch(show func(io.Writer, []*Bar) Display, w io.Writer) {
	bars := NewBars(0, 1)
	bars[0].Set(1000, 0)
	bars[0].Enter("sampling", 10_000)
	display := show(w, bars)
	time.Sleep(500 * time.Millisecond)
	bars[0].Set(2500, 3)
	display.Note("a note")
	time.Sleep(700 * time.Millisecond)
	bars[0].Idle("stopped", 10_000)
	display.Close()
}

func TestBothDisplaysShowEveryFigure(t *testing.T) {
	for last, show := range map[string]func(io.Writer, []*Bar) Display{"chain 0 stopped   2500": showLines, "-]  25%": showBars} {
		synctest.Test(t, func(t *testing.T) {
			var screen strings.Builder
			watch(show, &screen)
			for _, want := range []string{"chain 0 sampling", "5s left  3 divergent", "a note\n", last, " 1.25k steps/s"} {
				if !strings.Contains(screen.String(), want) {
					t.Errorf("%q is missing from\n%s", want, &screen)
				}
			}
		})
	}
}

type closedTerminal struct{}

func (closedTerminal) Write([]byte) (int, error) { return 0, errors.New("hung up") }

// synctest.Test fails if a goroutine blocks for good, or is left at the end.
func TestFailingWriterBlocksNothing(t *testing.T) {
	synctest.Test(t, func(*testing.T) {
		watch(showLines, closedTerminal{})
		watch(showBars, closedTerminal{})
	})
}

func TestADaysLogIsShort(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		bars := NewBars(0, 2)
		bars[0].Enter("warm-up", 1)
		bars[1].Idle("waiting", 1)
		display := Show(&log, bars)
		time.Sleep(24 * time.Hour)
		display.Close()
		if running, idle := strings.Count(log.String(), "chain 0"), strings.Count(log.String(), "chain 1"); running < 1440 || running > 1450 || idle != 1 {
			t.Errorf("%d lines for a running chain, and %d for an idle one", running, idle)
		}
	})
}
