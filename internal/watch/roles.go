package watch

import (
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
)

// Roles tells which of t's columns are sampled and which derived. It is nil if t does not tell.
func Roles(t target.LogDensity) []diagnostics.Role {
	columns := len(target.Names(t))
	coordinates := fitting(target.Coordinates(t), t.Dim(), columns)
	if coordinates == nil {
		return nil
	}
	roles := make([]diagnostics.Role, columns)
	for i := range roles {
		roles[i] = diagnostics.Derived
	}
	for _, c := range coordinates {
		roles[c.Column] = diagnostics.Sampled
	}
	return roles
}
