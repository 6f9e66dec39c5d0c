package chain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/watch"
)

// Findings returns each reason to doubt the run, with its cure, and is empty if
// the run is sound. They are those of [Result.Summary].
func (r *Result) Findings() []diagnostics.Finding { return r.Summary().Findings }

// Outcome returns what the run knows and its draws do not show, for the columns that
// the result holds. Store it with the draws, as package stancsv does.
func (r *Result) Outcome() Outcome {
	return Outcome{Findings: append(r.keptRows(r.ownFindings()), r.unkeptUnmoved()...), Roles: r.keptRoles()}
}

// inspect checks the density where each chain has come to, once they all rest.
func (r *Result) inspect(ctx context.Context) error {
	_, err := parallel.For(context.WithoutCancel(ctx), "chain", len(r.chains), r.config.Workers, func(ctx context.Context, _, k int) error {
		if c := r.chains[k]; c.Kept > 0 && !c.broken {
			c.findings = slices.Concat(c.watch.Inspect(c.state.x), c.watch.Gradient(c.state.x, c.state.knownGrad(), c.Divergent+c.Saturated, c.Kept), c.uncovered(ctx))
		}
		return nil
	})
	r.judgeStill(ctx)
	return err
}

// uncovered looks for mass that a kernel's one source of candidates lacks.
func (c *runner) uncovered(ctx context.Context) []diagnostics.Finding {
	k, ok := c.kernel.(iid.Sourced)
	if !ok || k.Source() == nil {
		return nil
	}
	if u := iid.CoverOf(ctx, c.target, k.Source(), [][]float64{c.watch.First(), c.state.x}); u.BiasesDraws(float64(c.Kept)) {
		return []diagnostics.Finding{u.Finding()}
	}
	return nil
}

// ownFindings returns what the run knows and its draws do not show. Their Rows
// index all of the target's names.
func (r *Result) ownFindings() []diagnostics.Finding {
	var nans int64
	var failure string
	var findings []diagnostics.Finding
	var chainsOf [][]string
	for _, c := range r.chains {
		if c.Kept == 0 {
			continue
		}
		nans += c.KeptNaNs
		if c.KeptNaNs > 0 {
			failure = cmp.Or(failure, c.Failure)
		}
		for _, f := range slices.Concat(c.findings, Parts{c.kernel}.Findings()) {
			i := slices.IndexFunc(findings, func(old diagnostics.Finding) bool {
				return watch.Text(old) == watch.Text(f) || old.Kind == f.Kind && f.Kind == iid.KindUncovered // which differ only in their example
			})
			if i < 0 {
				i, findings, chainsOf = len(findings), append(findings, f), append(chainsOf, nil)
			}
			chainsOf[i] = append(chainsOf[i], strconv.Itoa(c.number))
		}
	}
	for i, chains := range chainsOf {
		word := "Chains"
		if len(chains) == 1 {
			word = "Chain"
		}
		findings[i].Problem = fmt.Sprintf("%s %s: %s", word, watch.And(chains), findings[i].Problem)
	}
	return append(watch.NaNs(nans, failure), findings...)
}

// keptRows returns findings with Rows that index the columns that the result holds.
func (r *Result) keptRows(findings []diagnostics.Finding) []diagnostics.Finding {
	for i, f := range findings {
		findings[i].Rows = nil
		for _, column := range f.Rows {
			if r.selected != nil {
				column = slices.Index(r.selected, column)
			}
			if column >= 0 && column < len(r.names) {
				findings[i].Rows = append(findings[i].Rows, column)
			}
		}
	}
	return findings
}

// keptRoles returns the role of each column that the result holds, or nil.
func (r *Result) keptRoles() (roles []diagnostics.Role) {
	if r.selected == nil || r.roles == nil {
		return slices.Clone(r.roles)
	}
	for _, column := range r.selected {
		roles = append(roles, r.roles[column])
	}
	return roles
}
