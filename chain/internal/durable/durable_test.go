package durable

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func ExampleFrame() {
	saved, loaded := 42, 0
	frame, _ := Frame("count", 1, func(c *codec.Codec) { c.Int(&saved) })
	fmt.Println(Unframe(frame, "count", 1, func(c *codec.Codec) { c.Int(&loaded) }), loaded)
	frame[30]++
	fmt.Println(Unframe(frame, "count", 1, func(c *codec.Codec) { c.Int(&loaded) }))
	// Output:
	// <nil> 42
	// it has been altered: its checksum is wrong
}

func frameOf(text string) []byte {
	return mctest.Must(Frame("text", 1, func(c *codec.Codec) { c.String(&text) }))
}

func TestEveryCutAndEveryFlippedBitIsFound(t *testing.T) {
	frame := frameOf("some content")
	unvisited := func(*codec.Codec) { t.Error("the fields of a bad frame were visited") }
	for i := range frame {
		mctest.Error(t, Unframe(frame[:i], "text", 1, unvisited), codec.ErrCorrupt, "cut short")
		for bit := range 8 {
			flipped := slices.Clone(frame)
			flipped[i] ^= 1 << bit
			mctest.Error(t, Unframe(flipped, "text", 1, unvisited), codec.ErrCorrupt)
		}
	}
}

func TestSplitFramesHandsOnAPartialEnd(t *testing.T) {
	want := [][]byte{frameOf(""), frameOf("second"), frameOf("third")[:25]}
	frames := bufio.NewScanner(iotest.OneByteReader(bytes.NewReader(slices.Concat(want...))))
	frames.Split(SplitFrames)
	var got [][]byte
	for frames.Scan() {
		got = append(got, slices.Clone(frames.Bytes()))
	}
	if !slices.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMarkIgnoresTheBlankAndHowWritesAreSplit(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 200 {
		data, from := make([]byte, 40), r.IntN(20)
		whole := Mark{BlankFrom: int64(from), BlankTo: int64(from + r.IntN(20))}
		pieces := whole
		mctest.Must(whole.Write(data))
		changed := int64(r.IntN(len(data)))
		data[changed]++
		for piece := range slices.Chunk(data, 1+r.IntN(15)) {
			mctest.Must(pieces.Write(piece))
		}
		if blank := changed >= whole.BlankFrom && changed < whole.BlankTo; (pieces == whole) != blank {
			t.Fatalf("a change at %d took the mark from %+v to %+v", changed, whole, pieces)
		}
	}
}

func TestLogGoesOnFromItsMark(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "log")
	reopen := func(mark *Mark, text, want string) Mark {
		l := mctest.Must(OpenLog(path, mark))
		if text != "" {
			mctest.Must(io.WriteString(l, text))
			_, err := OpenLog(path, mark)
			mctest.Error(t, err, ErrLocked, "log")
		}
		if err := l.Close(); err != nil || string(mctest.Must(os.ReadFile(path))) != want {
			t.Errorf("the log does not hold %q: %v", want, err)
		}
		return l.Mark
	}
	mark := reopen(nil, "one", "one")
	reopen(&mark, " and lost", "one and lost")
	reopen(&mark, "", "one and lost")
	reopen(&mark, " two", "one two")
	_, err := OpenLog(path, nil)
	mctest.Error(t, err, fs.ErrExist, "log")
}

func TestFailedReplaceKeepsTheOldContent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	if err := Replace(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir(path+".tmp", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := Replace(path, []byte("new")); err == nil || string(mctest.Must(os.ReadFile(path))) != "old" {
		t.Errorf("the old content is lost, with the error %v", err)
	}
}
