package tempered

import "github.com/ergodic-go/ergodic/target"

// Effects implements [target.Hierarchical]. Heat weakens only what the data say of
// the effects, and each rung's kernel learns that for itself.
func (d *density) Effects() []target.Effects { return target.EffectsOf(d.path.target) }
