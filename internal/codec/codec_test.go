package codec_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/ergodic-go/ergodic/internal/codec"
)

type sample struct {
	option  float64
	count   int
	ready   bool
	step    float64
	fixed   []float64
	varying []float64
	label   string
}

func (s *sample) fields(c *codec.Codec) {
	c.SameFloat("Option", s.option)
	c.Int(&s.count)
	c.Bool(&s.ready)
	c.Float(&s.step)
	c.Floats(s.fixed)
	c.VarFloats(&s.varying)
	c.String(&s.label)
}

func (s *sample) MarshalBinary() ([]byte, error) { return codec.Marshal("sample", 2, s.fields) }
func (s *sample) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "sample", 2, s.fields)
}

func full() *sample {
	return &sample{0.8, -3, true, math.Inf(-1), []float64{1.0 / 3, 5e-324}, []float64{1, 2, 3}, "μ"}
}

func blank() *sample { return &sample{option: 0.8, fixed: make([]float64, 2)} }

func TestNestedRoundTrip(t *testing.T) {
	data, err := codec.Marshal("outer", 1, func(c *codec.Codec) { c.Nested(full()) })
	if err != nil {
		t.Fatal(err)
	}
	got := blank()
	if err := codec.Unmarshal(data, "outer", 1, func(c *codec.Codec) { c.Nested(got) }); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, full()) {
		t.Errorf("restored %+v, want %+v", got, full())
	}
}

func TestRefusals(t *testing.T) {
	data, err := full().MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	check := func(name string, got, want error) {
		t.Helper()
		if !errors.Is(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
	for n := range data {
		check(fmt.Sprint("cut at ", n), blank().UnmarshalBinary(data[:n]), codec.ErrCorrupt)
	}
	check("extra byte", blank().UnmarshalBinary(append(data[:len(data):len(data)], 0)), codec.ErrCorrupt)
	check("other tag", codec.Unmarshal(data, "other", 2, blank().fields), codec.ErrMismatch)
	check("newer", codec.Unmarshal(data, "sample", 1, blank().fields), codec.ErrVersion)
	check("other length", (&sample{option: 0.8}).UnmarshalBinary(data), codec.ErrMismatch)
}

func ExampleCodec_SameFloat() {
	data, _ := full().MarshalBinary()
	other := &sample{option: 0.9}
	fmt.Println(other.UnmarshalBinary(data))
	// Output: Option is 0.8 in the saved state and 0.9 in this run
}
