package durable

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"strings"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// A frame is the magic, the record's length, the record, and a checksum of those
// three. It never changes; the record has the version.
const (
	magic     = "ERGODIC\n"
	headSize  = len(magic) + 8
	frameSize = headSize + crc32.Size
)

func checksum(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// Frame returns a record of package codec in its frame.
func Frame(tag string, version int, fields func(*codec.Codec)) ([]byte, error) {
	record, err := codec.Marshal(tag, version, fields)
	if err != nil {
		return nil, err
	}
	frame := append(make([]byte, 0, frameSize+len(record)), magic...)
	frame = append(binary.LittleEndian.AppendUint64(frame, uint64(len(record))), record...)
	return binary.LittleEndian.AppendUint32(frame, checksum(0, frame)), nil
}

// Unframe undoes [Frame]. It visits the fields only if the frame is sound.
func Unframe(frame []byte, tag string, version int, fields func(*codec.Codec)) error {
	if !strings.HasPrefix(magic, string(frame[:min(len(frame), len(magic))])) {
		return errs.Newf(codec.ErrCorrupt, "it does not begin with %q, so it has been altered or is no file of this library", magic)
	}
	if len(frame) < frameSize {
		return errs.Newf(codec.ErrCorrupt, "it has been cut short, to %d bytes", len(frame))
	}
	body, sum := frame[:len(frame)-crc32.Size], frame[len(frame)-crc32.Size:]
	switch has, want := uint64(len(body)-headSize), recordLength(frame); {
	case has < want:
		return errs.Newf(codec.ErrCorrupt, "it has been cut short: its record has %d of %d bytes", has, want)
	case has > want:
		return errs.Newf(codec.ErrCorrupt, "it has been altered: %d bytes follow its end", has-want)
	case !bytes.Equal(sum, binary.LittleEndian.AppendUint32(nil, checksum(0, body))):
		return errs.Newf(codec.ErrCorrupt, "it has been altered: its checksum is wrong")
	}
	return codec.Unmarshal(body[headSize:], tag, version, fields)
}

func recordLength(frame []byte) uint64 { return binary.LittleEndian.Uint64(frame[len(magic):]) }

// SplitFrames is a [bufio.SplitFunc] for a series of frames. It hands on a last
// one that is not whole, for [Unframe] to refuse.
func SplitFrames(data []byte, atEOF bool) (advance int, frame []byte, err error) {
	if len(data) >= frameSize && recordLength(data) <= uint64(len(data)-frameSize) {
		advance = frameSize + int(recordLength(data))
		return advance, data[:advance], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
