package diagnostics

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// columnNames are R's names for a Row's numbers, in the order of [Row.numbers].
var columnNames = [...]string{"mean", "sd", "q5", "median", "q95", "mad", "mcse_mean", "mcse_sd", "ess_bulk", "ess_tail", "rhat"}

func (r Row) numbers() [len(columnNames)]float64 {
	return [...]float64{r.Mean, r.SD, r.Q5, r.Median, r.Q95, r.MAD, r.MCSEMean, r.MCSESD, r.ESSBulk, r.ESSTail, r.RHat}
}

// WriteCSV writes the rows at full precision, without the verdict. The columns
// have the names that R's package posterior gives them: variable, mean, sd, q5,
// median, q95, mad, mcse_mean, mcse_sd, ess_bulk, ess_tail and rhat. Values that
// are not finite are NaN, Inf and -Inf.
//
// A name that a spreadsheet would run as a formula, such as =1+1, gets an
// apostrophe in front so that it stays text.
func (s *Summary) WriteCSV(w io.Writer) error {
	records := [][]string{append([]string{"variable"}, columnNames[:]...)}
	for _, row := range s.Rows {
		record := []string{spreadsheetText(row.Name)}
		for _, v := range row.numbers() {
			record = append(record, strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+"))
		}
		records = append(records, record)
	}
	if err := csv.NewWriter(w).WriteAll(records); err != nil {
		return fmt.Errorf("diagnostics: writing the summary as CSV: %w", err)
	}
	return nil
}

func spreadsheetText(name string) string {
	if strings.IndexAny(strings.TrimSpace(name), "=+-@") == 0 || strings.IndexAny(name, "\t\r\n") == 0 {
		return "'" + name
	}
	return name
}

// WriteJSON writes what [Summary.MarshalJSON] returns, indented.
func (s *Summary) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(s); err != nil {
		return fmt.Errorf("diagnostics: writing the summary as JSON: %w", err)
	}
	return nil
}

// MarshalJSON returns an object with the keys ok, verdict, findings, remarks,
// chains, draws, divergent, saturated, accept, ebfmi and rows. JSON has no NaN or
// infinity, so those are null. Where they are known, it also has program,
// approximation, chain_names and roles.
func (s Summary) MarshalJSON() ([]byte, error) {
	var roles []string
	for _, role := range s.Roles {
		roles = append(roles, role.String())
	}
	return json.Marshal(struct {
		OK            bool          `json:"ok"`
		Verdict       string        `json:"verdict"`
		Findings      []Finding     `json:"findings"`
		Remarks       []string      `json:"remarks"`
		Program       Program       `json:"program,omitempty"`
		Approximation Approximation `json:"approximation,omitempty"`
		ChainNames    []string      `json:"chain_names,omitempty"`
		Roles         []string      `json:"roles,omitempty"`
		Chains        int           `json:"chains"`
		Draws         int           `json:"draws"`
		Divergent     int           `json:"divergent"`
		Saturated     int           `json:"saturated"`
		Accept        []*float64    `json:"accept"`
		EBFMI         []*float64    `json:"ebfmi"`
		Rows          []Row         `json:"rows"`
	}{
		s.OK(), s.Verdict(), append([]Finding{}, s.Findings...), append([]string{}, s.Remarks...),
		s.Source.Program, s.Source.Approximation, s.ChainNames, roles,
		s.Chains, s.Draws, s.Divergent, s.Saturated, finiteOrNil(s.Accept), finiteOrNil(s.EBFMI), append([]Row{}, s.Rows...),
	})
}

// MarshalJSON returns an object whose keys are the columns of [Summary.WriteCSV],
// with null for a value that is not finite.
func (r Row) MarshalJSON() ([]byte, error) {
	numbers := r.numbers()
	object := map[string]any{"variable": r.Name}
	for i, v := range finiteOrNil(numbers[:]) {
		object[columnNames[i]] = v
	}
	return json.Marshal(object)
}

func finiteOrNil(x []float64) []*float64 {
	values := make([]*float64, len(x))
	for i, v := range x {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			values[i] = &v
		}
	}
	return values
}
