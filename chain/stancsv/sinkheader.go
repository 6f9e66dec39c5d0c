package stancsv

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
)

func streamHeader(number int, info chain.StreamInfo) Header {
	cfg := info.Config
	h := Header{Names: info.Names, Chain: number, Seed: cfg.Seed, Warmup: max(cfg.Warmup, 0), Thin: cfg.Thin, Hamiltonian: info.Gradients, roles: slices.Clone(info.Roles)}
	h.setTuning(info.Kernel)
	return h
}

// writeHeader begins the file. A kill before the second checkpoint leaves a file of
// which the first knows nothing; it is told from somebody else's by its header, which
// may be of the first layout.
func (s *stream) writeHeader(w Writer) error {
	former := w
	former.width, former.header.roles = formerWidth(w.header.Hamiltonian), nil
	for _, layout := range []Writer{w, former} {
		switch fits, err := s.mayBeBegunBy(layout); {
		case err != nil:
			return err
		case fits:
			text, from := paddedHeader(w)
			s.log.BlankFrom, s.log.BlankTo = int64(from), int64(from+countWidth)
			_, err = (*lineWriter)(s).Write(text)
			return err
		}
	}
	return s.log.ErrExists()
}

// mayBeBegunBy reports whether the file, as far as it goes, has w's header with any count.
func (s *stream) mayBeBegunBy(w Writer) (bool, error) {
	text, from := paddedHeader(w)
	old, err := s.log.Peek(0, len(text))
	if len(old) >= from+countWidth {
		copy(old[from:], text[from:from+countWidth])
	}
	return bytes.HasPrefix(text, old), err
}

// paddedHeader leaves room for any count of draws, and tells where.
func paddedHeader(w Writer) (text []byte, countAt int) {
	before, after, _ := bytes.Cut(render(w, (*Writer).WriteHeader), []byte(countKey+"0"))
	return fmt.Appendf(nil, "%s%s%-*d%s", before, countKey, countWidth, 0, after), len(before) + len(countKey)
}

// render returns the text of a part of w's file.
func render(w Writer, part func(*Writer) error) []byte {
	var text bytes.Buffer
	w.out = bufio.NewWriter(&text)
	_, _ = part(&w), w.Flush() // a buffer takes everything
	return text.Bytes()
}
