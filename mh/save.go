package mh

import "github.com/ergodic-go/ergodic/internal/codec"

// saver gives the kernel that embeds it MarshalBinary and UnmarshalBinary.
type saver struct {
	method string
	dim    int
	visit  func(c *codec.Codec)
}

// recordVersion 2 added the [shortcut].
const recordVersion = 2

func (s saver) MarshalBinary() ([]byte, error) {
	return codec.Marshal("mh."+s.method, recordVersion, s.record)
}

func (s saver) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "mh."+s.method, recordVersion, s.record)
}

func (s saver) record(c *codec.Codec) {
	c.SameInt("the dimension", s.dim)
	s.visit(c)
}
