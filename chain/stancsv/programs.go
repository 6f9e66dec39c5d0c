package stancsv

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/table"
)

const arviz = "diverging energy lp acceptance_rate step_size step_size_nom tree_depth n_steps energy_error max_energy_error int_time "

// programs lists the statistics that other samplers save beside their parameters.
// The first that has most of a table's columns made it; ArviZ gives its own names to
// any sampler's.
var programs = []struct {
	name    diagnostics.Program
	columns string
}{
	{diagnostics.OtherProgram, arviz},
	{diagnostics.PyMC, arviz + "reached_max_treedepth step_size_bar mean_tree_accept tree_size model_logp tune divergences " +
		"index_in_trajectory largest_eigval smallest_eigval perf_counter_diff perf_counter_start process_time_diff"},
	{diagnostics.PyMC, "accept accepted scaling tune"}, // Metropolis
	{diagnostics.PyMC, arviz + "depth maxdepth_reached logp step_size_bar mean_tree_accept mean_tree_accept_sym index_in_trajectory"}, // nutpie
	{diagnostics.NumPyro, arviz + "potential_energy num_steps accept_prob mean_accept_prob adapt_state.step_size"},
	{diagnostics.Turing, "numerical_error lp n_steps is_accept acceptance_rate log_density hamiltonian_energy hamiltonian_energy_error " +
		"max_hamiltonian_energy_error tree_depth step_size nom_step_size logprior loglikelihood logjoint"},
}

// stanNames translates the statistics that Stan has too.
var stanNames = map[string]string{
	"diverging": divergentColumn, "numerical_error": divergentColumn,
	"reached_max_treedepth": saturatedColumn, "maxdepth_reached": saturatedColumn,
	"tree_depth": depthColumn, "depth": depthColumn, "n_steps": leapfrogColumn, "num_steps": leapfrogColumn,
	"energy": energyColumn, "hamiltonian_energy": energyColumn,
	"lp": logProbColumn, "logp": logProbColumn, "log_density": logProbColumn, "potential_energy": logProbColumn,
	"acceptance_rate": acceptColumn, "accept_prob": acceptColumn, "mean_tree_accept": acceptColumn,
	"step_size": stepColumn, "adapt_state.step_size": stepColumn,
}

// Many of these names, such as energy, may be a parameter's. It takes so many of one
// program's, or its flag of divergences, to show that they are not.
const minStatistics = 3

// ArviZ puts the group before a name, as in ('sample_stats', 'diverging').
var statisticsGroup = regexp.MustCompile(`^\(?'?sample_stats'?[,._/] ?'?|'?\)$`)

func statisticName(c table.Column) string {
	return strings.ReplaceAll(statisticsGroup.ReplaceAllString(strings.ToLower(c.Name), ""), " ", "_")
}

// canBe reports whether the column has values that the statistic can take.
func canBe(statistic string, c table.Column) bool {
	return all(c.Values, func(v float64) bool {
		switch {
		case math.IsNaN(v):
		case statistic == divergentColumn, statistic == saturatedColumn:
			return v == 0 || v == 1
		case statistic == depthColumn, statistic == leapfrogColumn:
			return v >= 0 && isWhole(v)
		case statistic == acceptColumn, statistic == stepColumn:
			return v >= 0
		}
		return true
	})
}

// findProgram moves another sampler's statistics from the parameters to the
// sampler's columns, under Stan's names.
func (f *file) findProgram() {
	names := make([]string, len(f.params))
	for i, c := range f.params {
		names[i] = statisticName(c)
	}
	var best []int
	for _, program := range programs {
		var found []int
		known, flagged := strings.Fields(program.columns), false
		for i, name := range names {
			if slices.Contains(known, name) && canBe(stanNames[name], f.params[i]) {
				found, flagged = append(found, i), flagged || stanNames[name] == divergentColumn
			}
		}
		if len(found) > len(best) && (flagged || len(found) >= minStatistics) {
			best, f.source.Program = found, program.name
		}
	}
	if best == nil {
		return
	}
	var taken []string
	for _, i := range best {
		taken = append(taken, f.params[i].Name)
		f.addStatistic(names[i], f.params[i])
	}
	f.params = slices.DeleteFunc(f.params, func(c table.Column) bool { return slices.Contains(taken, c.Name) })
	f.warn(f.table.HeaderLine, "took %s for the sampler's statistics; rename any that is a parameter", strings.Join(taken, ", "))
}

func (f *file) addStatistic(name string, c table.Column) {
	c.Name = cmp.Or(stanNames[name], name+"__")
	if _, taken := named(f.sampler, c.Name); taken {
		c.Name = name + "__"
	} else if name == "potential_energy" {
		for i, v := range c.Values {
			c.Values[i] = -v
		}
	}
	f.sampler = append(f.sampler, c)
}
