package chain

import (
	"encoding/json"
	"strconv"

	"github.com/ergodic-go/ergodic/diagnostics"
)

// MarshalJSON returns an object with the keys names, chains (their numbers), draws
// (chain × draw × name), mean, sd and findings. JSON has no NaN or infinity, so those
// are null. It cannot be read back as a Result: for that, use [Config.Checkpoint].
func (r Result) MarshalJSON() ([]byte, error) {
	mean, sd := r.Moments()
	chains, draws := make([]int, len(r.chains)), make([][]jsonRow, len(r.chains))
	for k, c := range r.chains {
		chains[k], draws[k] = c.number, make([]jsonRow, c.draws.Len())
		for i, row := range c.draws.Rows(0) {
			draws[k][i] = row
		}
	}
	return json.Marshal(struct {
		Names    []string              `json:"names"`
		Chains   []int                 `json:"chains"`
		Draws    [][]jsonRow           `json:"draws"`
		Mean     jsonRow               `json:"mean"`
		SD       jsonRow               `json:"sd"`
		Findings []diagnostics.Finding `json:"findings"`
	}{append([]string{}, r.names...), chains, draws, mean, sd, append([]diagnostics.Finding{}, r.Findings()...)})
}

type jsonRow []float64

func (row jsonRow) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, v := range row {
		if i > 0 {
			text = append(text, ',')
		}
		if isFinite(v) {
			text = strconv.AppendFloat(text, v, 'g', -1, 64)
		} else {
			text = append(text, "null"...)
		}
	}
	return append(text, ']'), nil
}
