package stancsv_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

var awkwardLabels = [][]string{
	{"Hennepin", "St. Louis", "St, Louis", "Lac qui Parle", " padded ", `the "best"`, "it's", "a[1]", "]", "[", "Zürich", "東京", "大阪", "50%", "a=b", "#1", "x__", "a\tb\nc", "1.5:x", "Elapsed Time"},
	{"007", "2", "1e3", "7", "1", "1.0", "-1", "0", "NaN", "1,2", "1, 2"},
	{"3", "1", "2"},
	{"2,1", "1,1"},
	{"2"},
}

// labelled has a vector, a matrix and a derived value with the labels. Element i of the vector is near i.
func labelled(labels []string) *model.Target {
	means := make([]int, len(labels))
	for i := range means {
		means[i] = i
	}
	m := model.New()
	m.Derive("twice", model.Mul(2, m.Vector("alpha", len(labels), model.Normal(means, 0.01))))
	m.Matrix("b", len(labels), 2, model.Normal(0, 1))
	m.Label("alpha", labels)
	m.Label("twice", labels)
	m.Label("b", labels, []string{"2", "slope"})
	return mctest.Must(m.Build())
}

func TestLabelsStayText(t *testing.T) {
	for _, labels := range awkwardLabels {
		posterior, streamed := labelled(labels), t.TempDir()
		res := run(posterior, hmc.NUTS{}, chain.Config{Draws: 10, Sink: stancsv.Sink(streamed)})
		want := res.Draws()
		for i, label := range labels {
			if want.Names[i] != "alpha["+label+"]" {
				t.Errorf("the label %q gives the name %q", label, want.Names[i])
			}
		}
		for _, paths := range [][]string{mctest.Must(stancsv.WriteFiles(t.TempDir(), res)), mctest.Must(filepath.Glob(filepath.Join(streamed, "*.csv")))} {
			got := mctest.Must(stancsv.ReadFiles(paths...))
			if !reflect.DeepEqual([]any{got.Names, got.Params, got.Roles}, []any{want.Names, want.Params, want.Roles}) || got.Warnings != nil {
				t.Errorf("%q came back as %q, or with other draws; warnings: %q", want.Names, got.Names, got.Warnings)
			}
			closeToIndex(t, mctest.Must(got.Values("alpha")), len(labels))
			mctest.Must(posterior.Bind(got.Draws))
			checkExports(t, mctest.Must(diagnostics.Summarize(got.Draws)), want.Names)
		}
	}
}

func closeToIndex(t *testing.T, alpha diagnostics.Values, n int) {
	t.Helper()
	means := alpha.Mean()
	if len(means) != n {
		t.Fatalf("alpha has %d elements, want %d", len(means), n)
	}
	for i, mean := range means {
		mctest.Within(t, fmt.Sprint("element ", i), mean, float64(i), 0.05)
	}
}

func checkExports(t *testing.T, summary *diagnostics.Summary, names []string) {
	t.Helper()
	var table bytes.Buffer
	records := mctest.Must(csv.NewReader(mctest.Must(&table, summary.WriteCSV(&table))).ReadAll())
	var object struct{ Rows []struct{ Variable string } }
	mctest.Must(0, json.Unmarshal(mctest.Must(json.Marshal(summary)), &object))
	for i, name := range names {
		if records[i+1][0] != name || object.Rows[i].Variable != name {
			t.Errorf("%q is %q in CSV and %q in JSON", name, records[i+1][0], object.Rows[i].Variable)
		}
	}
}

func TestAnyLabelsRoundTrip(t *testing.T) {
	r, pieces := rng.New(mctest.Seed(1)), []string{"1", "2", "0", ",", ".", " ", "[", "]", `"`, "_", "é", "a", "%", "=", ":", "#"}
	for range 300 {
		var names []string
		var row []float64
		for range 1 + r.IntN(4) {
			label := ""
			for range 1 + r.IntN(3) {
				label += pieces[r.IntN(len(pieces))]
			}
			if name := "a[" + label + "]"; !slices.Contains(names, name) {
				names, row = append(names, name), append(row, float64(len(row)))
			}
		}
		got := mctest.Must(read(written(stancsv.Header{Names: names}, row)))
		if !slices.Equal(got.Names, names) || !slices.Equal(mctest.Must(got.Values("a"))[0], row) {
			t.Errorf("%q came back as %q, with %v", names, got.Names, got.Params)
		}
	}
}

// A table of another program may have Stan's lp__ and yet spell its names with brackets.
func TestLabelsInAPlainHeader(t *testing.T) {
	var text bytes.Buffer
	header, row := []string{"lp__"}, []string{"0"}
	for i, label := range []string{"St. Louis", "a,b", "v1.5:x", "007", "1e3", `"q"`, "Zürich"} {
		header, row = append(header, "alpha["+label+"]"), append(row, strconv.Itoa(i))
	}
	mctest.Must(0, csv.NewWriter(&text).WriteAll([][]string{header, row, row}))
	if got := mctest.Must(read(text.String())); !slices.Equal(got.Names, header[1:]) {
		t.Errorf("read %q, want %q", got.Names, header[1:])
	}
}

func TestLabelledRunResumesAndWarmStarts(t *testing.T) {
	labels := awkwardLabels[1]
	whole := run(labelled(labels), hmc.NUTS{}, chain.Config{Draws: 20})
	dir := t.TempDir()
	cfg := chain.Config{Draws: 10, Checkpoint: dir, Sink: stancsv.Sink(dir)}
	run(labelled(labels), hmc.NUTS{}, cfg)
	cfg.Draws = 20
	resumed := run(labelled(labels), hmc.NUTS{}, cfg)
	got, want := mctest.Must(stancsv.ReadFiles(mctest.Must(filepath.Glob(filepath.Join(dir, "*.csv")))...)), whole.Draws()
	if !slices.Equal(got.Names, want.Names) || !reflect.DeepEqual(got.Params, want.Params) {
		t.Errorf("the resumed run's files differ from a whole run; their names are %q", got.Names)
	}

	var warm chain.WarmStart
	mctest.Must(0, warm.UnmarshalBinary(mctest.Must(mctest.Must(resumed.WarmStart()).MarshalBinary())))
	again := run(labelled(labels), hmc.NUTS{}, chain.Config{Draws: 10, WarmStart: &warm, Keep: []string{"alpha[007]", "alpha[7]"}})
	mctest.Within(t, "alpha[7]", mctest.Must(again.Draws().Values("alpha[7]")).Mean()[0], 3, 0.05)

	swapped := slices.Clone(labels)
	swapped[0], swapped[3] = swapped[3], swapped[0]
	_, err := chain.Run(context.Background(), labelled(swapped), hmc.NUTS{}, resumed.Config())
	mctest.Error(t, err, chain.ErrMismatch, "other names")
}

// Each tool prints the means of all parameters, which must be the run's, in any order.
func TestLabelledFilesLoadInStansTools(t *testing.T) {
	tools := map[string]func(t *testing.T, dir string) []string{
		"rstan": func(t *testing.T, dir string) []string {
			if os.Getenv("RSTAN") == "" {
				t.Skip("set RSTAN=1 to run this test, which needs R with the package rstan")
			}
			return strings.Fields(output(t, "Rscript", filepath.Join("testdata", "means.R"), dir))
		},
		"stansummary": func(t *testing.T, dir string) (means []string) {
			summary := filepath.Join(t.TempDir(), "summary.csv")
			output(t, filepath.Join(mctest.Folder(t, "CMDSTAN_TOOLS"), "bin", "cmdstan", "bin", "stansummary"),
				"-s", "15", "-c", summary, filepath.Join(dir, "chain-0.csv"), filepath.Join(dir, "chain-1.csv"))
			for line := range strings.Lines(string(mctest.Must(os.ReadFile(summary)))) {
				if name, rest, found := strings.Cut(line, `",`); found && !strings.HasSuffix(name, "__") {
					means = append(means, strings.Split(rest, ",")[0])
				}
			}
			return means
		},
	}
	for tool, load := range tools {
		t.Run(tool, func(t *testing.T) {
			res, dir := run(labelled(slices.Concat(awkwardLabels[:2]...)), hmc.NUTS{}, chain.Config{Draws: 10}), t.TempDir()
			mctest.Must(stancsv.WriteFiles(dir, res))
			got, want := load(t, dir), mctest.Must(res.Draws().Values()).Mean()
			slices.Sort(want)
			slices.SortFunc(got, func(a, b string) int {
				return cmp.Compare(mctest.Must(strconv.ParseFloat(a, 64)), mctest.Must(strconv.ParseFloat(b, 64)))
			})
			compare(t, tool, got, want)
		})
	}
}
