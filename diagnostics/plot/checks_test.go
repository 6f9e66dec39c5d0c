package plot

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestBandFollowsTheQuantilesInTheOrderOfX(t *testing.T) {
	const draws = 4000
	x := []float64{2, 0, 1, 2}
	table := normals(draws, len(x))
	for _, row := range table {
		for i := range row {
			row[i] = 10*x[i] + (1+x[i])*row[i]
		}
	}
	for _, p := range []float64{wideTail, 0.5, 1 - narrowTail} {
		curve, z := quantileCurves(x, table, p)[0], distuv.UnitNormal.Quantile(p)
		if len(curve) != 3 {
			t.Fatalf("the curve is %v, want a point at each of 0, 1 and 2", curve)
		}
		for i, at := range curve {
			mctest.Close(t, "x", at.x, float64(i), 0)
			mctest.Within(t, "quantile", at.y, 10*at.x+(1+at.x)*z, (1+at.x)*math.Sqrt(p*(1-p)/draws)/distuv.UnitNormal.Prob(z))
		}
	}
}

func TestPredictiveCountsEachValue(t *testing.T) {
	observed := []float64{0, 0, 3, math.NaN(), 1}
	replicates := replicatesOf(observed, [][]float64{{1, 1, 4, 9, 0}})
	x, bins, err := sharedBinning(sampleOf(observed), replicates, Config{})
	if got := fmt.Sprint(x.lo, sampleOf(observed).counts(x, bins), replicates[0].counts(x, bins), err); got != "-0.5 [2 1 0 1 0] [1 2 0 0 1] <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestChecksSayWhatTheyShowAndLeaveOut(t *testing.T) {
	table := normals(50, 200)
	outlier, gap := slices.Clone(table[0]), slices.Clone(table[0])
	outlier[0], gap[0] = 1e6, math.NaN()
	for want, f := range map[string]*Figure{
		"Off the axis: 1 of 200 observed": Predictive(outlier, table, Config{}),
		"1 of 200 observations that are":  Predictive(gap, table, Config{ChainNames: []string{"ignored"}}),
		"<5 & más|many":                   Predictive([]float64{0, 1}, [][]float64{{1, 1}}, Config{Levels: []string{"<5 & más", "many"}}),
		"infinite: 1 of 200 observations": Band(table[1], table, Config{Observed: gap}),
		"dose":                            Band(table[1], table, Config{XName: "dose", Observed: []float64{1}, ObservedX: []float64{9}}),
		"no draws":                        Band(nil, nil, Config{}),
	} {
		if got := strings.Join(texts(t, f), "|"); !strings.Contains(got, want) {
			t.Errorf("%s does not say %q: %s", f.Title, want, got)
		}
	}
}

func TestChecksOfAwkwardValues(t *testing.T) {
	nan, huge := math.NaN(), math.MaxFloat64
	notFinite := regexp.MustCompile(`( d| x| y|transform)="[^"]*(NaN|Inf)`)
	rows := [][]float64{{0, 0, 0}, {nan, 1, 2.5}, {nan, nan, math.Inf(1)}, {huge, -huge, 0}, {5e-324, 0, 1e-323}, {1e12, 0, 1}, {1, 1 + 0x1p-52, 1}}
	for _, a := range rows {
		for _, b := range rows {
			figures := []*Figure{Predictive(a, [][]float64{b, b}, Config{}), Band(rows[0], [][]float64{b}, Config{Observed: a})}
			if len(sampleOf(a)) == len(a) {
				figures = append(figures, Band(a, [][]float64{b, a}, Config{}))
			}
			for _, f := range figures {
				if at := notFinite.Find(encoded(t, f, "svg")); at != nil {
					t.Errorf("%s of %v and %v has a point at %q", f.Title, a, b, at)
				}
			}
		}
	}
}

func TestChecksRefuseBadArguments(t *testing.T) {
	x, table := []float64{0, 1, 2}, normals(5, 3)
	for want, f := range map[string]*Figure{
		"replicated[0] has 5 values and observed has 3": Predictive(x, normals(3, 5), Config{}),
		"from 0 to 1, but":                    Predictive(x, [][]float64{{0, 1, 1}}, Config{Levels: []string{"no", "yes"}}),
		"draws[0] has 3 values and x has 2":   Band(x[:2], table, Config{}),
		"x[1] is NaN":                         Band([]float64{0, math.NaN(), 1}, table, Config{}),
		"Observed has 1 values and x has 3":   Band(x, table, Config{Observed: x[:1]}),
		"0 values and Config.ObservedX has 3": Band(x, table, Config{ObservedX: x}),
	} {
		mctest.Error(t, f.Write(io.Discard, "svg"), ErrInvalid, want)
	}
}

func TestChecksOfMuchDataStaySmall(t *testing.T) {
	table := normals(10, 20_000)
	for _, f := range []*Figure{Predictive(table[0], table, Config{}), Band(table[0], table, Config{Observed: table[1]})} {
		if size := len(encoded(t, f, "svg")); size > 150_000 {
			t.Errorf("%s takes %d bytes", f.Title, size)
		}
	}
}

func TestLabelledNames(t *testing.T) {
	d := diagnostics.Draws{Names: []string{
		"alpha[St. Louis, MO]", "alpha[<5 & más]", "alpha[</text>[1]]", "alpha[two\nlines]", "alphabet",
		"county_intercept[The County of Lake of the Woods, Minnesota]", "county_intercept[The County of Lake Superior, Minnesota]",
		"a_very_long_name_for_the_slope_of_each_group[Hennepin]",
	}}
	for range d.Names {
		d.Params = append(d.Params, normals(1, 20))
	}
	if got := shorten("county_intercept[…Superior…]", 13); got != "co…[Superior]" {
		t.Errorf("a tight label is %q", got)
	}
	for array, want := range map[string][]string{
		"alpha":            {"alpha[St. Louis, MO]", "alpha[<5 & más]", "alpha[</text>[1]]", "alpha[two lines]"},
		"county_intercept": {"county_intercept[…of the Woods…]", "county_intercept[…Superior…]"},
		d.Names[7]:         {"a_very_long_name_for_the_slop…[Hennepin]"},
	} {
		got := slices.DeleteFunc(texts(t, Forest(d, array)), func(text string) bool { return !strings.HasPrefix(text, array[:4]) })
		if !slices.Equal(got, want) {
			t.Errorf("%s shows %q, want %q", array, got, want)
		}
	}
}

func TestDrawsThatAreTakenForChainsGetANote(t *testing.T) {
	noted := func(f *Figure) bool { return strings.Contains(strings.Join(f.notes, " "), "taken for a chain") }
	for i, plot := range []func([][]float64, Config) *Figure{Trace, Density, Rank, RunningMean, Autocorrelation} {
		if !noted(plot(normals(400, 3), Config{})) || noted(plot(normals(3, 400), Config{})) {
			t.Errorf("plot %d: want a note for 400 × 3, and none for 3 × 400", i)
		}
	}
}
