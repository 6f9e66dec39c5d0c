package stancsv

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/memory"
)

func TestDrawsThatDoNotFitAreRefusedWithTheirSize(t *testing.T) {
	memoryLimit = func() float64 { return 3e6 }
	t.Cleanup(func() { memoryLimit = memory.Limit })
	rows := func(n int) string { return "a\n" + strings.Repeat("0.5\n", n) }

	path := filepath.Join(t.TempDir(), "draws.csv")
	mctest.Must(0, os.WriteFile(path, []byte(rows(10_000)), 0o666))
	mctest.Must(ReadFiles(path))
	_, err := ReadFiles(path, path, path)
	mctest.Error(t, err, chain.ErrInvalid, "30000 rows", "0.00576 GB", "0.003 GB")

	// The refusal comes before the rows are parsed, or it would be for the last.
	_, err = Read(strings.NewReader(rows(20_000) + "oops\n"))
	mctest.Error(t, err, chain.ErrInvalid, "20001 rows")

	stream := func(n int) io.Reader { return io.MultiReader(strings.NewReader(rows(n))) }
	_, err = Read(stream(20_000))
	mctest.Error(t, err, chain.ErrInvalid, "20000 rows")
	_, err = Read(stream(200_000))
	mctest.Error(t, err, chain.ErrInvalid, "does not fit in memory")
}
