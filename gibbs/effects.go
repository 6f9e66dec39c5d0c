package gibbs

import "github.com/ergodic-go/ergodic/target"

// Effects implements [target.Hierarchical] with those of the joint's effects that
// are in the block. Their locations and scales follow the other blocks' moves.
func (c *conditionalWithGradient) Effects() (groups []target.Effects) {
	all := target.EffectsOf(c.joint)
	if len(all) == 0 {
		return nil
	}
	inBlock := make(map[int]int, len(c.block.Coords))
	for i, coord := range c.block.Coords {
		inBlock[coord] = i
	}
	for _, whole := range all {
		part := &blockEffects{block: c.block, whole: whole}
		var coords []int
		for j, coord := range whole.Coords {
			if i, ok := inBlock[coord]; ok {
				coords, part.members = append(coords, i), append(part.members, j)
			}
		}
		if len(coords) > 0 {
			groups = append(groups, target.Effects{Coords: coords, NonCentred: whole.NonCentred, LocationScale: part.locationScale, AddGrad: part.addGrad})
		}
	}
	return groups
}

// blockEffects is the part of a group of effects that lies in one block.
type blockEffects struct {
	block           *update
	whole           target.Effects
	members         []int // indexes in whole.Coords
	location, scale selection
}

func (e *blockEffects) locationScale(values []float64) (location, scale []float64) {
	e.block.scatter(e.block.x, values)
	location, scale = e.whole.LocationScale(e.block.x)
	return e.location.pick(location, e.members), e.scale.pick(scale, e.members)
}

func (e *blockEffects) addGrad(grad, byLocation, byScale []float64) {
	clear(e.block.grad)
	e.whole.AddGrad(e.block.grad, e.location.spread(byLocation, e.members), e.scale.spread(byScale, e.members))
	for i, coord := range e.block.Coords {
		grad[i] += e.block.grad[coord]
	}
}

// A selection converts between a group's values and those of some of its members. A
// value that serves the whole group needs no converting.
type selection struct{ whole, part []float64 }

func (s *selection) pick(whole []float64, members []int) []float64 {
	if len(whole) == 1 {
		return whole
	}
	if s.part == nil {
		s.whole, s.part = make([]float64, len(whole)), make([]float64, len(members))
	}
	for i, j := range members {
		s.part[i] = whole[j]
	}
	return s.part
}

func (s *selection) spread(part []float64, members []int) []float64 {
	if s.whole == nil {
		return part
	}
	for i, j := range members {
		s.whole[j] = part[i]
	}
	return s.whole
}
