package progress

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// The pause between reports doubles, so that a day's run leaves a short log.
const firstPause, longestPause = time.Second, time.Minute

// lines is the display for a log file.
type lines struct {
	mutex   sync.Mutex
	out     io.Writer
	bars    []*Bar
	closing chan struct{}
	ticker  sync.WaitGroup
}

func showLines(w io.Writer, bars []*Bar) Display {
	l := &lines{out: w, bars: bars, closing: make(chan struct{})}
	l.ticker.Go(func() {
		for pause := firstPause; ; pause = min(2*pause, longestPause) {
			select {
			case <-time.After(pause):
				l.report(false)
			case <-l.closing:
				return
			}
		}
	})
	return l
}

func (l *lines) report(idle bool) {
	for _, bar := range l.bars {
		if r := bar.read(); r.running || idle {
			l.Note(r.head() + " " + r.count() + " " + r.figures())
		}
	}
}

func (l *lines) Note(text string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	_, _ = fmt.Fprintln(l.out, text)
}

func (l *lines) Close() {
	close(l.closing)
	l.ticker.Wait()
	l.report(true)
}
