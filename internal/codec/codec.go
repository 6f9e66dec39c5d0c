// Package codec saves and restores the state of kernels and proposals, bit for
// bit. A type lists its fields once, in a function that serves both directions,
// so the two cannot drift apart.
//
// A record is its tag, its version and its fields in order. Every number takes
// eight bytes, little-endian; strings, bytes and slices follow their length.
package codec

import (
	"encoding"
	"encoding/binary"
	"errors"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// The ways in which restoring fails.
var (
	ErrCorrupt  = errors.New("saved state is damaged")
	ErrMismatch = errors.New("saved state belongs to another run")
	ErrVersion  = errors.New("saved state is from a newer version")
)

// Saver is a value whose state can be saved and restored.
type Saver interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// Codec writes or reads one record. After a failure its methods do nothing.
type Codec struct {
	data    []byte
	loading bool
	version int
	err     error
}

// Marshal returns the record of what fields visits.
func Marshal(tag string, version int, fields func(*Codec)) ([]byte, error) {
	c := &Codec{version: version}
	c.String(&tag)
	c.Int(&version)
	fields(c)
	return c.data, c.err
}

// Unmarshal restores what fields visits from a record with the same tag and a
// version up to the given one. After an error the fields hold a mix of old and
// new values.
func Unmarshal(data []byte, tag string, version int, fields func(*Codec)) error {
	c := &Codec{data: data, loading: true}
	var savedTag string
	c.String(&savedTag)
	c.Int(&c.version)
	switch {
	case c.err != nil:
	case savedTag != tag:
		c.Fail(errs.Newf(ErrMismatch, "the saved state is for %.80q, not %q", savedTag, tag))
	case c.version > version:
		c.Fail(errs.Newf(ErrVersion, "the saved state of %s has version %d, and this build reads up to %d; upgrade the library", tag, c.version, version))
	default:
		fields(c)
		c.Require(len(c.data) == 0, "bytes follow its end")
	}
	return c.err
}

// Loading reports whether c restores, and has not failed so far.
func (c *Codec) Loading() bool { return c.loading && c.err == nil }

// Version returns the record's version, for reading an older layout.
func (c *Codec) Version() int { return c.version }

// Fail records err, unless it is nil or c has failed before.
func (c *Codec) Fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// Require fails a load with [ErrCorrupt] unless ok. Use it on every restored
// value that later serves as an index or a size.
func (c *Codec) Require(ok bool, otherwise string) {
	if c.loading && !ok {
		c.Fail(errs.Newf(ErrCorrupt, "the saved state is damaged: %s", otherwise))
	}
}

// Uint64 visits v.
func (c *Codec) Uint64(v *uint64) {
	if !c.loading {
		c.data = binary.LittleEndian.AppendUint64(c.data, *v)
		return
	}
	c.Require(len(c.data) >= 8, "it ends early")
	if c.err == nil {
		*v, c.data = binary.LittleEndian.Uint64(c.data), c.data[8:]
	}
}

// Int visits v.
func (c *Codec) Int(v *int) {
	bits := uint64(*v)
	c.Uint64(&bits)
	c.Require(int64(int(bits)) == int64(bits), "a count is too large")
	if c.Loading() {
		*v = int(bits)
	}
}

// Bool visits v.
func (c *Codec) Bool(v *bool) {
	var bits uint64
	if *v {
		bits = 1
	}
	c.Uint64(&bits)
	if c.Loading() {
		*v = bits != 0
	}
}

// Float visits each of vs.
func (c *Codec) Float(vs ...*float64) {
	for _, v := range vs {
		bits := math.Float64bits(*v)
		c.Uint64(&bits)
		if c.Loading() {
			*v = math.Float64frombits(bits)
		}
	}
}

// Floats visits a slice whose length is fixed, such as one value a dimension.
func (c *Codec) Floats(v []float64) {
	c.SameInt("the length of a vector", len(v))
	for i := range v {
		c.Float(&v[i])
	}
}

// VarFloats visits a slice whose length varies, and reuses its capacity.
func (c *Codec) VarFloats(v *[]float64) {
	n := c.length(len(*v), 8)
	if c.Loading() {
		*v = append((*v)[:0], make([]float64, n)...)
	}
	for i := range *v {
		c.Float(&(*v)[i])
	}
}

// Bytes visits v.
func (c *Codec) Bytes(v *[]byte) {
	n := c.length(len(*v), 1)
	if !c.loading {
		c.data = append(c.data, *v...)
	} else if c.err == nil {
		*v, c.data = append([]byte(nil), c.data[:n]...), c.data[n:]
	}
}

// String visits v.
func (c *Codec) String(v *string) {
	raw := []byte(*v)
	c.Bytes(&raw)
	if c.Loading() {
		*v = string(raw)
	}
}

// Nested visits a value that has a record of its own.
func (c *Codec) Nested(v Saver) {
	var record []byte
	if !c.loading {
		var err error
		record, err = v.MarshalBinary()
		c.Fail(err)
	}
	c.Bytes(&record)
	if c.Loading() {
		c.Fail(v.UnmarshalBinary(record))
	}
}

// length visits a slice's length, which the bytes left must be able to hold.
func (c *Codec) length(n, elementSize int) int {
	c.Int(&n)
	c.Require(n >= 0 && n <= len(c.data)/elementSize, "it ends early")
	return n
}
