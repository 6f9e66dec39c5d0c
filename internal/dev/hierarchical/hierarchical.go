// Package hierarchical holds multilevel posteriors, each written in the centred and
// in the non-centred form. NUTS at its defaults must sample them all as they are.
package hierarchical

import (
	"encoding/json"
	"math"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/target/model"
)

// Form is a way to write a group's effects.
type Form string

// Effects are written as Normal(mu, tau), or as mu + tau z for a standard normal z.
const (
	Centred    Form = "centred"
	NonCentred Form = "non-centred"
)

// Forms returns both.
func Forms() []Form { return []Form{Centred, NonCentred} }

// Posterior is a model with its data.
type Posterior struct {
	Name string
	// Data names the data set in posteriordb. It is empty for made-up data.
	Data string

	declare func(m builder, data []byte) error
}

// Build returns the posterior in the given form. dir is a clone of posteriordb, which
// made-up data don't need.
func (p Posterior) Build(dir string, form Form) (_ *model.Target, err error) {
	var data []byte
	if p.Data != "" {
		if data, err = (posteriordb.Posterior{Data: p.Data}).JSON(dir); err != nil {
			return nil, err
		}
	}
	m := builder{model.New(), form}
	if err := p.declare(m, data); err != nil {
		return nil, err
	}
	return m.Build()
}

func decoding[D any](declare func(builder, D)) func(builder, []byte) error {
	return func(m builder, text []byte) error {
		var data D
		if err := json.Unmarshal(text, &data); err != nil {
			return err
		}
		declare(m, data)
		return nil
	}
}

// standardised ends the names that only the non-centred form has.
const standardised = "_z"

type builder struct {
	*model.Model
	form Form
}

// effects declares n normal effects in the builder's form.
func (m builder) effects(name string, n int, mu, tau model.Expr) model.Expr {
	return m.effectsOf(model.Normal, name, n, mu, tau)
}

func (m builder) effectsOf(family func(mu, tau model.Expr) model.Dist, name string, n int, mu, tau model.Expr) model.Expr {
	if m.form == Centred {
		return m.Vector(name, n, family(mu, tau))
	}
	z := m.Vector(name+standardised, n, family(model.Const(0), model.Const(1)))
	return m.Derive(name, model.Add(mu, model.Mul(tau, z)))
}

// LeastESS returns the least bulk or tail ESS among the parameters that both forms have.
func LeastESS(s *diagnostics.Summary) float64 {
	least := math.Inf(1)
	for _, row := range s.Rows {
		if !strings.Contains(row.Name, standardised) && row.ESSTail > 0 {
			least = min(least, row.ESSBulk, row.ESSTail)
		}
	}
	return least
}
