package stancsv_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func run(t target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	cfg.Seed, cfg.Chains, cfg.Warmup = mctest.Seed(1), 2, 100
	return mctest.Must(chain.Run(context.Background(), t, m, cfg))
}

// written returns a file with the given rows and no footer.
func written(h stancsv.Header, rows ...[]float64) string {
	var b strings.Builder
	w := mctest.Must(stancsv.NewWriter(&b, h))
	err := w.WriteHeader()
	for _, row := range rows {
		err = errors.Join(err, w.WriteRow(row, nil))
	}
	return mctest.Must(&b, errors.Join(err, w.Flush())).String()
}

func read(text string) (*stancsv.Table, error) { return stancsv.Read(strings.NewReader(text)) }

func TestRunRoundTrips(t *testing.T) {
	for name, method := range map[string]chain.Method{
		"NUTS":       hmc.NUTS{},
		"divergent":  hmc.NUTS{StepSize: 50},
		"saturated":  hmc.NUTS{StepSize: 1e-4, MaxDepth: 3},
		"Metropolis": mh.Metropolis{Proposal: proposal.Gaussian(1)},
	} {
		res := run(zoo.Normal(1, 2, 3), method, chain.Config{Draws: 40, Thin: 2, FirstChain: 5})
		dir := filepath.Join(t.TempDir(), "new")
		paths := mctest.Must(stancsv.WriteFiles(dir, res))
		if want := []string{filepath.Join(dir, "chain-5.csv"), filepath.Join(dir, "chain-6.csv")}; !slices.Equal(paths, want) {
			t.Fatalf("%s: wrote %v, want %v", name, paths, want)
		}
		got, want := mctest.Must(stancsv.ReadFiles(paths...)), res.Draws()
		if !reflect.DeepEqual([]any{got.Names, got.Params, got.LogProb, got.Accept, got.Energy},
			[]any{want.Names, want.Params, want.LogProb, want.Accept, want.Energy}) {
			t.Errorf("%s: the draws changed", name)
		}
		if name == "Metropolis" {
			continue
		}
		if len(got.Warnings) > 0 && name != "divergent" {
			t.Errorf("%s: warnings %q", name, got.Warnings)
		}
		for i, s := range res.Stats(1) {
			column := func(name string) float64 { return got.Sampler[name][1][i] }
			if column("stepsize__") != s.StepSize || column("treedepth__") != float64(s.Depth) || column("n_leapfrog__") != float64(s.Gradients) ||
				got.Divergent[1][i] != s.Divergent || s.Saturated != got.Saturated[1][i] {
				t.Fatalf("%s: the statistics %+v of draw %d changed", name, s, i)
			}
		}
	}
}

func TestEveryValueRoundTrips(t *testing.T) {
	values := []float64{1.234, 1.0 / 3, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, 5e-324, 1e21}
	r := rng.New(mctest.Seed(2))
	for range 2000 {
		values = append(values, math.Float64frombits(r.Uint64()))
	}
	text := written(stancsv.Header{Names: []string{"a"}}, slices.Collect(slices.Chunk(values, 1))...)
	got := mctest.Must(read(text)).Params[0][0]
	for i, want := range values {
		if math.Float64bits(got[i]) != math.Float64bits(want) && (!math.IsNaN(want) || !math.IsNaN(got[i])) {
			t.Errorf("%g came back as %g", want, got[i])
		}
	}
}

func TestHeaderIsStans(t *testing.T) {
	for names, want := range map[string]string{
		"mu b[1] b[2]":                "mu,b.1,b.2",
		"b[1,1] b[1,2] b[2,1] b[2,2]": "b.1.1,b.2.1,b.1.2,b.2.2",
		"a[1] s a[2]":                 "a.1,a.2,s",
		"b[2] b[5]":                   "b_2,b_5",
		"sigma.y sigma_y lp__ next σ": "sigma_y,sigma_y_2,lp__v,nextv,v_",
	} {
		if text := written(stancsv.Header{Names: strings.Fields(names)}); !strings.Contains(text, "\nlp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,saturated__,"+want+"\n") {
			t.Errorf("the names %s gave no header %s:\n%s", names, want, text)
		}
	}
}

func TestEveryNameRoundTrips(t *testing.T) {
	parts := []string{"a", "b", "chain", "x", "[1]", "[2]", "[1,2]", "[1,1]", "[0]", "[01]", ".1", ".", ",", ";", "\"", " ", "\n", "#", "__", "σ", "\xff", "%", "inf", "1", "e"}
	r := rng.New(mctest.Seed(3))
	for range 400 {
		var names []string
		var row []float64
		for n := 1 + r.IntN(6); len(names) < n; {
			name := ""
			for range 1 + r.IntN(3) {
				name += parts[r.IntN(len(parts))]
			}
			if !slices.Contains(names, name) {
				names, row = append(names, name), append(row, float64(len(row)))
			}
		}
		got, err := read(written(stancsv.Header{Names: names}, row))
		if err != nil {
			t.Fatalf("%q: %v", names, err)
		}
		if !slices.Equal(got.Names, names) || !slices.Equal(slices.Concat(slices.Concat(got.Params...)...), row) {
			t.Fatalf("%q came back as %q with %v", names, got.Names, got.Params)
		}
	}
}

func TestEditedHeaderOutranksSavedNames(t *testing.T) {
	text := strings.Replace(written(stancsv.Header{Names: []string{"σ", "b"}}, []float64{1, 2}), "v_,b", "sigma,b", 1)
	if got := mctest.Must(read(text)); !slices.Equal(got.Names, []string{"sigma", "b"}) || len(got.Warnings) != 1 {
		t.Errorf("got %q with the warnings %q", got.Names, got.Warnings)
	}
}

func TestKilledAtAnyByte(t *testing.T) {
	h := stancsv.Header{Names: []string{"a"}, Draws: 3, Hamiltonian: true}
	want := []float64{1.0 / 3, -1.25e-9, 12345}
	text := written(h, want[:1], want[1:2], want[2:])
	start := len(written(h))
	for end := start; end <= len(text); end++ {
		got, err := read(text[:end])
		if err != nil {
			t.Fatalf("cut after %q: %v", text[start:end], err)
		}
		rows := strings.Count(text[start:end], "\n")
		warned := strings.Contains(fmt.Sprint(got.Warnings), "cut off")
		if !slices.Equal(got.Params[0][0], want[:rows]) || warned != (text[end-1] != '\n') {
			t.Errorf("cut after %q: got %v, warnings %q", text[start:end], got.Params, got.Warnings)
		}
	}
}

func TestExtendedFile(t *testing.T) {
	h := stancsv.Header{Names: []string{"a"}, Draws: 1}
	file := bytes.NewBufferString(written(h, []float64{1}))
	w := mctest.Must(stancsv.NewWriter(file, h))
	if err := errors.Join(w.WriteFooter(), w.WriteRow([]float64{2}, nil), w.Flush()); err != nil {
		t.Fatal(err)
	}
	if got := mctest.Must(stancsv.Read(file)); !slices.Equal(got.Params[0][0], []float64{1, 2}) || got.Warnings != nil {
		t.Errorf("got %v, warnings %q", got.Params, got.Warnings)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrors(t *testing.T) {
	for cause, h := range map[string]stancsv.Header{
		"Names is empty":    {},
		"Names[1] is empty": {Names: []string{"a", ""}},
		`"a" twice`:         {Names: []string{"a", "a"}},
		"Thin is -1":        {Names: []string{"a"}, Thin: -1},
	} {
		_, err := stancsv.NewWriter(io.Discard, h)
		mctest.Error(t, err, chain.ErrInvalid, cause)
	}
	w := mctest.Must(stancsv.NewWriter(io.Discard, stancsv.Header{Names: []string{"a"}}))
	mctest.Error(t, w.WriteRow([]float64{1, 2}, nil), chain.ErrInvalid, "2 values")

	res := run(zoo.StdNormal(1), hmc.NUTS{}, chain.Config{Draws: 5})
	mctest.Error(t, stancsv.Write(nil, res, 0), chain.ErrInvalid, "writer is nil")
	mctest.Error(t, stancsv.Write(io.Discard, nil, 0), chain.ErrInvalid, "result is nil")
	mctest.Error(t, stancsv.Write(io.Discard, res, 2), chain.ErrInvalid, "no chain 2")
	mctest.Error(t, stancsv.Write(fullDisk{}, res, 0), io.ErrShortWrite, "stancsv: ")

	dir := t.TempDir()
	_, err := stancsv.WriteFiles(dir, nil)
	mctest.Error(t, err, chain.ErrInvalid, "result is nil")
	if err := os.Mkdir(filepath.Join(dir, "chain-1.csv"), 0o777); err != nil {
		t.Fatal(err)
	}
	if paths, err := stancsv.WriteFiles(dir, res); len(paths) != 1 || !strings.Contains(fmt.Sprint(err), "chain-1.csv") {
		t.Errorf("with a folder in the way: %v, %v", paths, err)
	}
}

func wideRow() (stancsv.Header, []float64) {
	row := make([]float64, 100)
	r := rng.New(1)
	for i := range row {
		row[i] = r.NormFloat64()
	}
	return stancsv.Header{Names: target.Names(zoo.StdNormal(len(row))), Hamiltonian: true}, row
}

func TestWriteRowAllocatesNothing(t *testing.T) {
	h, row := wideRow()
	w := mctest.Must(stancsv.NewWriter(io.Discard, h))
	if n := testing.AllocsPerRun(100, func() { _ = w.WriteRow(row, nil) }); n != 0 {
		t.Errorf("%v allocations a row", n)
	}
}
