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

// testdata/v1 has files of the first layout, whose sinks were killed after three of four
// draws, and the marks that they gave before the header and after two draws.
func formerFile(kind, name string) []byte {
	return mctest.Must(os.ReadFile(filepath.Join("testdata", "v1", kind, name)))
}

func TestSinkOfTheFirstLayoutResumes(t *testing.T) {
	for _, kind := range []string{"walk", "hamiltonian"} {
		for _, from := range []int{0, 2} {
			dir := t.TempDir()
			path := filepath.Join(dir, "chain-0.csv")
			mctest.Must(0, os.WriteFile(path, formerFile(kind, "chain-0.csv"), 0o666))
			info := chain.StreamInfo{
				Names: []string{"a", "b"}, Roles: []diagnostics.Role{diagnostics.Sampled, diagnostics.Derived},
				Config: chain.Config{Draws: 4, Warmup: 5, Seed: 7}, Gradients: kind == "hamiltonian",
			}
			open := func() chain.Stream {
				return mctest.Must(stancsv.Sink(dir).Open(0, formerFile(kind, fmt.Sprint("mark-", from))))
			}
			if from == 0 {
				other, s := info, open()
				other.Config.Seed++
				mctest.Error(t, errors.Join(s.Begin(other), s.Close()), fs.ErrExist, "chain-0.csv")
			}
			s := open()
			err := s.Begin(info)
			for i := from; i < 4; i++ {
				err = errors.Join(err, s.Write(chain.Draw{Values: []float64{float64(i) + 0.5, -float64(i + 1)}, Stats: chain.Stats{LogProb: -1}}))
			}
			mctest.Must(0, errors.Join(err, s.(chain.Finisher).Finish(chain.Outcome{Roles: info.Roles}), s.Close()))

			got := mctest.Must(stancsv.ReadFiles(path))
			if text := fmt.Sprint(got.Params, got.Warnings); text != "[[[0.5 1.5 2.5 3.5]] [[-1 -2 -3 -4]]] []" || len(got.Roles) != 2 {
				t.Errorf("%s from draw %d: %s, with the roles %v", kind, from, text, got.Roles)
			}
			widths := map[int]bool{}
			for line := range strings.Lines(string(mctest.Must(os.ReadFile(path)))) {
				if line[0] != '#' {
					widths[strings.Count(line, ",")] = true
				}
			}
			if len(widths) != 1 {
				t.Errorf("%s from draw %d has rows of the widths %v", kind, from, widths)
			}
		}
	}
}

func TestWriterAddsToAFileOfTheFirstLayout(t *testing.T) {
	for _, kind := range []string{"walk", "hamiltonian"} {
		var file strings.Builder
		file.Write(formerFile(kind, "chain-0.csv"))
		w := mctest.Must(stancsv.NewWriter(&file, stancsv.Header{Names: []string{"a", "b"}, Hamiltonian: kind == "hamiltonian"}))
		mctest.Must(0, errors.Join(w.WriteRow([]float64{3.5, -4}, &chain.Stats{LogProb: -9}), w.Flush()))
		got := mctest.Must(read(file.String()))
		if text := fmt.Sprint(got.Params, got.LogProb); text != "[[[0.5 1.5 2.5 3.5]] [[-1 -2 -3 -4]]] [[-1 -1 -1 -9]]" {
			t.Errorf("%s: %s", kind, text)
		}
	}
}
