package target

// Mapped is a [Transformed] target that tells which of its values are sampled, and
// on which scale. The checks of a run can then tell a coordinate that is stuck from
// a derived constant, and can test the bounds. A model is one, and so is every
// target from this package.
type Mapped interface {
	Transformed
	// Coordinates describes each of the Dim coordinates, or is nil if they are not known.
	Coordinates() []Coordinate
}

// Coordinate describes one element of the x that LogProb takes.
type Coordinate struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Column is the index, in Names, of the value that the coordinate sets. A column
	// that no coordinate sets is derived.
	Column int
	Scale  Scale
}

// Scale tells how a coordinate follows from its natural value v.
type Scale int

// The scales of a [Coordinate].
const (
	// NaturalScale is v itself.
	NaturalScale Scale = iota
	// LogitScale is log(v - lower) - log(upper - v), for two finite bounds.
	LogitScale
	// OtherScale is any other smooth map, such as the logarithm for one bound.
	OtherScale
	// CircleScale is one of the two coordinates of a point whose direction is v. See [Periodic].
	CircleScale
)

// Coordinates describes each of t's coordinates. It is nil for a target that is
// [Transformed] and does not tell, by being [Mapped].
func Coordinates(t LogDensity) []Coordinate {
	switch t := t.(type) {
	case Mapped:
		return t.Coordinates()
	case Transformed:
		return nil
	}
	return naturalCoordinates(t.Dim())
}

func naturalCoordinates(dim int) []Coordinate {
	coordinates := make([]Coordinate, dim)
	for i := range coordinates {
		coordinates[i].Column = i
	}
	return coordinates
}

func (a *adapter) Coordinates() []Coordinate {
	if a.coordinates == nil {
		return naturalCoordinates(a.dim)
	}
	return a.coordinates()
}

func (c *change) coordinates() []Coordinate {
	inner := c.inner.Coordinates()
	if len(inner) != c.inner.dim {
		return nil
	}
	coordinates := append([]Coordinate(nil), inner...)
	for _, b := range c.list {
		if b.periodic {
			coordinates[b.index].Scale = CircleScale
			coordinates = append(coordinates, coordinates[b.index])
			continue
		}
		coordinates[b.index].Scale = OtherScale
		if b.hasLower() && b.hasUpper() && inner[b.index].Scale == NaturalScale {
			coordinates[b.index].Scale = LogitScale
		}
	}
	return coordinates
}
