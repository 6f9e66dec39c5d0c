package stancsv_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestStansOwnFiles(t *testing.T) {
	t.Chdir(mctest.Folder(t, "STANCSV"))
	s := mctest.Must(diagnostics.Summarize(mctest.Must(stancsv.ReadFiles("bern1.csv", "bern2.csv", "bern3.csv", "bern4.csv")).Draws))
	theta := s.Rows[0]
	got := []float64{theta.Mean, theta.SD, theta.RHat, theta.ESSBulk, theta.ESSTail, theta.MCSEMean, theta.MCSESD}
	for i, want := range []float64{0.25129741, 0.12154669, 1.00678968, 1407.512, 1291.713, 0.00323399, 0.00216421} {
		mctest.Close(t, fmt.Sprint("statistic ", i), got[i]/want, 1, 3e-6)
	}
	for path, want := range map[string]struct {
		columns, draws int
		last           float64
	}{
		"bernoulli_thin.csv":        {8, 1000, 0.107568},
		"bernoulli_warmup.csv":      {8, 1000, 0.174638},
		"bernoulli_no_samples.csv":  {8, 0, 0},
		"bernoulli_variational.csv": {4, 1000, 0.201482},
		"fixed_param_output.csv":    {305, 10, 2.16688},
	} {
		table := mctest.Must(stancsv.ReadFiles(path))
		draws, verdict := table.Params[0][0], mctest.Must(diagnostics.Summarize(table.Draws)).Verdict()
		if len(table.Names)+len(table.Sampler) != want.columns || len(draws) != want.draws ||
			want.draws > 0 && draws[len(draws)-1] != want.last || strings.Contains(verdict, "no draws") != (want.draws == 0) {
			t.Errorf("%s: %d parameters and %d draws; %s", path, len(table.Names), len(draws), verdict)
		}
	}
}

// files reads the texts as 0.csv, 1.csv and so on.
func files(t *testing.T, texts ...string) (*stancsv.Table, error) {
	t.Chdir(t.TempDir())
	var paths []string
	for i, text := range texts {
		paths = append(paths, fmt.Sprint(i, ".csv"))
		if err := os.WriteFile(paths[i], []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return stancsv.ReadFiles(paths...)
}

const (
	eightRows = "lp__,a\n0,1\n0,2\n0,3\n0,4\n0,5\n0,6\n0,7\n0,8\n"
	thinned   = "# num_samples = 10\n# num_warmup = 10\n# thin = 3\n"
)

// A | parts the files of a case.
var readable = []struct{ name, text, want, warning string }{
	{"warm-up 0", "# save_warmup = 0 (Default)\n# num_warmup = 4\n" + eightRows, "[a] [[[1 2 3 4 5 6 7 8]]]", ""},
	{"warm-up false", "# save_warmup = false\n# num_warmup = 4\n" + eightRows, "[a] [[[1 2 3 4 5 6 7 8]]]", ""},
	{"warm-up 1, thinned", thinned + "# save_warmup = 1\n" + eightRows, "[a] [[[5 6 7 8]]]", ""},
	{"warm-up true, thinned", thinned + "# save_warmup = true\n" + eightRows, "[a] [[[5 6 7 8]]]", ""},
	{"rstan's keys", "# warmup=6\n# save_warmup=1\n" + eightRows, "[a] [[[7 8]]]", ""},
	{"warm-up partly deleted", "# num_warmup = 9\n# save_warmup = 1\na\n1\n# Adaptation terminated\n2\n", "[a] [[[2]]]", ""},
	{"killed in warm-up", "# num_samples = 5\n# num_warmup = 50\n# save_warmup = 1\n" + eightRows, "[a] [[[]]]", "0 of the 5 draws"},
	{"fixed_param has no warm-up", "# num_warmup = 5\n# save_warmup = 1\n# algorithm = fixed_param\na\n1\n", "[a] [[[1]]]", ""},
	{"variational", "# stan_version_major = 2\n# method = variational\nlp__,a\n0,1\n0,2\n", "[a] [[[2]]]", "approximation"},
	{"through a spreadsheet", "# num_warmup = 1;\n\"# save_warmup = 1\";\nlp__;a\n0;1,5\n0;2,5\n", "[a] [[[2.5]]]", ""},
	{"matrix", "lp__,x.1.1,x.2.1,x.1.2,x.2.2\n0,1,2,3,4\n", "[x[1,1] x[2,1] x[1,2] x[2,2]] [[[1]] [[2]] [[3]] [[4]]]", ""},
	{"complex and tuple", "lp__,z.2.real,t.3:1.4\n0,1,2\n", "[z[2].real t[3]:1[4]] [[[1]] [[2]]]", ""},
	{"Stan's parameter named chain", "# num_samples = 2\nchain,iter\n1,1\n2,2\n", "[chain iter] [[[1 2]] [[1 2]]]", ""},
	{"dots in a plain table", "b.1.1.,dose_0.5,x,x.1,c.1,\"d[1, 2]\"\n1,2,3,4,5,6\n", "[b[1,1] dose_0.5 x x.1 c[1] d[1,2]] [[[1]] [[2]] [[3]] [[4]] [[5]] [[6]]]", ""},
	{"interleaved chains", "a,Chain\n1,7\n2,3.0\n3,7\n4,3\n", "[a] [[[1 3] [2 4]]]", ""},
	{"labelled chains", "chain,a\nA,1\nA,2\nB,3\nB,4\n", "[a] [[[1 2] [3 4]]]", ""},
	{"joined with a chain column", "chain,a\n1,1\nchain,a\n2,2\n", "[a] [[[1] [2]]]", ""},
	{"posterior's", "\"\",\"a\",\".chain\",\".iteration\",\".draw\"\n\"1\",5,1,1,1\n\"2\",6,2,1,2\n", "[a] [[[5] [6]]]", ""},
	{"ArviZ's", ",chain,draw,a\n0,0,0,5\n1,1,0,6\n", "[a] [[[5] [6]]]", ""},
	{"R's row names", "a,b\n\"1\",5,6\n\"2\",7,8\n", "[a b] [[[5 7]] [[6 8]]]", ""},
	{"row labels", ",a\nfirst,5\n2,6\n", "[a] [[[5 6]]]", ""},
	{"X that counts", "X,a\n" + "1,0\n2,0\n3,0\n4,0\n5,0\n6,0\n7,0\n8,0\n9,0\n10,0\n", "[a] [[[0 0 0 0 0 0 0 0 0 0]]]", "numbers the rows"},
	{"row numbers last", "a,\n" + "0,1\n0,2\n0,3\n0,4\n0,5\n0,6\n0,7\n0,8\n0,9\n0,10\n", "[a] [[[0 0 0 0 0 0 0 0 0 0]]]", ""},
	{"x that is a parameter", "x,a\n1,0\n2,0\n", "[x a] [[[1 2]] [[0 0]]]", ""},
	{"text and empty columns", "a,,model\n1,,m1\n", "[a] [[[1]]]", `line 1: left out column 3 ("model")`},
	{"a missing value", "a,b\n1,2\n3,\n", "[a b] [[[1 3]] [[2 NaN]]]", `line 3: the value of "b" is missing`},
	{"stacked chains", "iteration,a\n1,5\n2,6\n1,7\n", "[a] [[[5 6 7]]]", "line 4: the rows' number goes from 2 back to 1"},
	{"columns in another order", "a,b\n1,2\n|b,a\n3,4\n", "[a b] [[[1] [4]] [[2] [3]]]", ""},
	{"unequal lengths", "a\n1\n2\n3\n|a\n4\n5\n", "[a] [[[1 2] [4 5]]]", "1.csv has 2 draws and 0.csv has 3"},
	{"an empty chain", "a\n|a\n4\n5\n", "[a] [[[4 5]]]", "0.csv has no draws"},
	{"another sampler", "a,energy__\n1,2\n|a\n3\n", "[a] [[[1] [3]]]", `0.csv: left out the column "energy__"`},
	{"one file twice", "a\n1\n2\n|a\n1\n2\n", "[a] [[[1 2] [1 2]]]", "are the same"},
}

func TestReadFiles(t *testing.T) {
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) {
			got, err := files(t, strings.Split(c.text, "|")...)
			if err != nil {
				t.Fatal(err)
			}
			if text := fmt.Sprint(got.Names, got.Params); text != c.want {
				t.Errorf("got %s, want %s", text, c.want)
			}
			if warnings := strings.Join(got.Warnings, "\n"); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("got the warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestStatisticsReachTheVerdict(t *testing.T) {
	got := mctest.Must(read("# max_depth = 3\nlp__,accept_stat__,treedepth__,n_divergent__,a\n-1,0,3,0,1\n-2,0,2,1,2\n"))
	if text, want := fmt.Sprint(got.LogProb, got.Accept, got.Saturated, got.Divergent, got.Energy), "[[-1 -2]] [[0 0]] [[true false]] [[false true]] []"; text != want {
		t.Errorf("got %s, want %s", text, want)
	}
	if got := mctest.Must(read("lp__,accept_stat__,a\n0,0,1\n0,0,2\n")); got.LogProb != nil || got.Accept != nil {
		t.Errorf("fixed_param's zeros were taken for statistics")
	}
}

func TestReadErrors(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                  "0.csv: the file holds no table",
		"a,b\n1,2\n3\n4,5\n":                "0.csv: line 3: the number of cells is 1",
		"a,b\n1,2\n|a,c\n1,2\n":             `1.csv: line 1: there is no column "b", which 0.csv has`,
		"a\n1\n|a,c\n1,2\n":                 `1.csv: line 1: there is a column "c", which 0.csv lacks`,
		",a\n\"(0, 0)\",1\nTotal,1\n":       `line 3: "Total" is not a pair`,
		"a,a\n1,2\n":                        `two columns are named "a"`,
		"b[1],b.1,lp__\n1,2,3\n":            `two columns are named "b[1]"`,
		"a,,b\n1,2,3\n":                     "column 2 has values but no name",
		",a\n0.5,2\n":                       "column 1 has values but no name",
		"chain,lp__\n1,2\n":                 "no column holds the draws",
		"chain,.chain,a\n1,1,2\n":           "both",
		"chain,a\n1,2\nNA,3\n":              `line 3: the column "chain" has NaN`,
		"a,b\n1,2\na,b\n3,4\n":              "line 3: the header stands here again",
		"Parameter,value\nmu,1\ntau,2\n":    "reshape",
		"# save_warmup = yes\n" + eightRows: `line 1: save_warmup is "yes"`,
		"# stan_version_major = 2\n# method = optimize\n" + eightRows: "line 2: the file holds the result of an optimisation",
	} {
		_, err := files(t, strings.Split(text, "|")...)
		mctest.Error(t, err, chain.ErrInvalid, cause)
	}
	_, err := stancsv.ReadFiles()
	mctest.Error(t, err, chain.ErrInvalid, "no files")
	_, err = stancsv.Read(nil)
	mctest.Error(t, err, chain.ErrInvalid, "nil")
	_, err = stancsv.ReadFiles(filepath.Join(t.TempDir(), "absent.csv"))
	mctest.Error(t, err, fs.ErrNotExist, "absent.csv")
}

// FuzzRead checks that any input gives an error about its content, or a table of
// a sound shape that survives being written and read again.
func FuzzRead(f *testing.F) {
	for _, c := range readable {
		f.Add(c.text)
	}
	f.Add(",a\n\"(0, 0)\",1\n\"(1, 0)\",2\n")
	f.Add("chain,draw,b_dim_0,b,diverging,.log_weight\n0,0,0,1,0,1\n0,0,1,2,0,1\n0,1,0,3,1,2\n0,1,1,4,1,2\n")
	f.Add("\xff\xfea\x00\t\x00b\x00\r\x001\x00\t\x002\x00")
	f.Add("Title\n\n a ; b[1;2] \n1.234,5;-nan\n1,234;\"1e")
	f.Add(written(stancsv.Header{Names: []string{"σ", "b[2]"}, Hamiltonian: true}, []float64{1, 2}))
	f.Fuzz(func(t *testing.T, text string) {
		got, err := read(text)
		if err != nil {
			if !errors.Is(err, chain.ErrInvalid) || !strings.HasPrefix(err.Error(), "stancsv: input") {
				t.Fatal(err)
			}
			return
		}
		mctest.Must(diagnostics.Summarize(got.Draws))
		rows := make([][]float64, len(got.Params[0][0]))
		want := make([][][]float64, len(got.Params))
		for i, param := range got.Params {
			want[i] = param[:1]
			for draw, v := range param[0] {
				rows[draw] = append(rows[draw], v)
			}
		}
		again := mctest.Must(read(written(stancsv.Header{Names: got.Names}, rows...)))
		if fmt.Sprint(again.Names, again.Params) != fmt.Sprint(got.Names, want) {
			t.Fatalf("%q %v came back as %q %v", got.Names, want, again.Names, again.Params)
		}
	})
}
