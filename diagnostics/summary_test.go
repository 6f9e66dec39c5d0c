package diagnostics

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestSummarizeNamesWhatIsMisshapen(t *testing.T) {
	for want, spoil := range map[string]func(*Draws){
		"parameter a differ in length: chain 0 has 1000 draws and chain 2 has 37": func(d *Draws) { d.Params[0][2] = d.Params[0][2][:37] },
		"chain 0 has 0 draws and chain 1 has 1000":                                func(d *Draws) { d.Params[0][0] = nil },
		"parameter c has 3 chains":                                                func(d *Draws) { d.Params[2] = d.Params[2][:3] },
		"parameter b has 9 draws a chain":                                         func(d *Draws) { d.Params[1] = filled(4, 9, 0) },
		"Names has 2 entries and Params has 3":                                    func(d *Draws) { d.Names = d.Names[:2] },
		"Names has 3 entries and Params has 0":                                    func(d *Draws) { d.Params = nil },
		"Energy has 1 chain,":                                                     func(d *Draws) { d.Energy = d.Energy[:1] },
		"chains of Divergent differ":                                              func(d *Draws) { d.Divergent[3] = nil },
		"Divergences[0] has 1 value":                                              func(d *Draws) { d.Divergences = [][]float64{{1}} },
	} {
		d := healthy(1)
		spoil(&d)
		_, err := Summarize(d)
		mctest.Error(t, err, ErrInvalid, want)
	}
}

func TestRowsDoNotDependOnTheirNeighbours(t *testing.T) {
	r := random(2)
	params := [][][]float64{ar1(3, 401, 0.99, r), filled(3, 401, math.NaN()), bernoulli(3, 401, 0.3, r), filled(3, 401, 2), ar1(3, 401, 0, r)}
	params = slices.Repeat(params, 8)
	for i, row := range summarize(params...).Rows {
		got, want := row.numbers(), summarize(params[i]).Rows[0].numbers()
		sameAs(t, row.Name, want[:], 1e-12, got[:]...)
	}
}

func TestTableShowsTheDigitsThatMatter(t *testing.T) {
	nan := math.NaN()
	for want, row := range map[string]Row{
		"mu 4.41 3.31 -0.94 4.40 9.83 0.052 4042 2814 1.001":                   {"mu", 4.4105, 3.3093, -0.936, 4.4, 9.83, 0, 0.0521, 0, 4041.7, 2814.2, 1.0006},
		"far 1000000.12346 0.00120 0.00000 0.00000 1.00000 0.000020 1 1 1.000": {"far", 1e6 + 0.123456, 0.0012, -1e-9, 0, 1, 0, 2e-5, 0, 1, 1, 1},
		"tiny 1.234e-169 2.00e-170 0 5e-172 1.00e-170 3.0e-172 1 1 1.23e+06":   {"tiny", 1.234e-169, 2e-170, 0, 5e-172, 1e-170, 0, 3e-172, 0, 1, 1, 1.234e6},
		"cauchy 12.0 5000.0 -6.3 0.1 6.3 80 1 1 1.000":                         {"cauchy", 12, 5000, -6.31, 0.1, 6.31, 0, 80, 0, 1, 1, 1},
		`"a\nb\x1b" 0.1 0 0.1 0.1 0.1 NaN NaN NaN NaN`:                         {"a\nb\x1b", 0.1, 0, 0.1, 0.1, 0.1, 0, nan, nan, nan, nan, nan},
	} {
		lines := strings.Split((&Summary{Chains: 1, Draws: 9, Rows: []Row{row}}).String(), "\n")
		if got := strings.Join(strings.Fields(lines[1]), " "); got != want || len(lines[0]) != len(lines[1]) {
			t.Errorf("got\n%s\n%s\nwant %s, aligned", lines[0], lines[1], want)
		}
	}
}

func awkwardSummary() *Summary {
	d := Draws{Names: []string{"b[3,2]", "=1+1", "+a", "-a", "@a", " =a", "\ta", `<script>"`}, Params: manyAR1(8, 50, 0, random(3))}
	d.Params[1][0][0], d.Params[2][0][0], d.Energy = math.NaN(), math.Inf(1), filled(4, 50, 1)
	return mctest.Must(Summarize(d))
}

func TestCSVIsExactAndKeepsNamesAsText(t *testing.T) {
	s := awkwardSummary()
	var out bytes.Buffer
	if err := s.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	records := mctest.Must(csv.NewReader(&out).ReadAll())
	if got := strings.Join(records[0], " "); got != "variable mean sd q5 median q95 mad mcse_mean mcse_sd ess_bulk ess_tail rhat" {
		t.Errorf("the header is %s", got)
	}
	for i, name := range []string{"b[3,2]", "'=1+1", "'+a", "'-a", "'@a", "' =a", "'\ta", `<script>"`} {
		if records[i+1][0] != name {
			t.Errorf("name %d is %q, want %q", i, records[i+1][0], name)
		}
		for j, want := range s.Rows[i].numbers() {
			sameAs(t, records[0][j+1], []float64{want}, 0, mctest.Must(strconv.ParseFloat(records[i+1][j+1], 64)))
		}
	}
	if got := records[3][1]; got != "Inf" {
		t.Errorf("an infinite mean is %q; a spreadsheet takes +Inf for a formula", got)
	}
}

func TestJSONIsValidWithNaN(t *testing.T) {
	s := awkwardSummary()
	var out bytes.Buffer
	if err := s.WriteJSON(&out); err != nil {
		t.Fatal(err)
	}
	var got struct {
		OK       bool
		Draws    int
		Findings []Finding
		EBFMI    []*float64
		Rows     []map[string]any
	}
	if err := json.Unmarshal(out.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if got.OK || got.Draws != 50 || got.Findings[0].Kind != "not-finite" || got.EBFMI[3] != nil ||
		got.Rows[0]["rhat"] != s.Rows[0].RHat || got.Rows[1]["variable"] != "=1+1" || got.Rows[1]["mean"] != nil || got.Rows[2]["mean"] != nil {
		t.Errorf("got %s", &out)
	}
}

func TestWriteErrorsComeBack(t *testing.T) {
	reader, writer := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	mctest.Error(t, awkwardSummary().WriteCSV(writer), io.ErrClosedPipe, "CSV")
	mctest.Error(t, awkwardSummary().WriteJSON(writer), io.ErrClosedPipe, "JSON")
}
