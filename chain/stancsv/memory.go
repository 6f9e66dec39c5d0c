package stancsv

import (
	"io"
	"runtime"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/table"
)

// memoryLimit is a variable so that a test can have a small machine.
var memoryLimit = memory.Limit

const (
	// Go's collector lets the heap grow to twice what is in use.
	heapGrowth = 2
	// A summary sorts, ranks and transforms the draws of one parameter on each core.
	summaryBytesPerDraw = 160
)

// measure finds the number of rows, if r can be read twice, and leaves r where it was.
func (f *file) measure(r io.Reader) (err error) {
	seeker, ok := r.(io.Seeker)
	if !ok {
		return nil
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil // a pipe
	}
	if f.size, err = table.Measure(r, memoryLimit()/heapGrowth); err != nil {
		return f.fault(err)
	}
	_, err = seeker.Seek(start, io.SeekStart)
	return failed(err)
}

// checkMemory refuses files that could not be held and summarised, since Go cannot
// recover from running out of memory.
func checkMemory(files []*file) error {
	rows, columns, need := 0.0, 0, 0.0
	for _, f := range files {
		rows, columns = rows+float64(f.size.Rows), max(columns, f.size.Columns)
		need += heapGrowth * f.size.Bytes()
	}
	need += summaryBytesPerDraw * rows * float64(min(columns, runtime.GOMAXPROCS(0)))
	if need <= memoryLimit() {
		return nil
	}
	where := files[0].path
	if len(files) > 1 {
		where += " to " + files[len(files)-1].path
	}
	return errs.Invalidf("stancsv: %s: the draws do not fit in memory: %.0f rows, %d wide, need %.3g GB to be read and summarised, and there are %.3g GB; thin them, or keep fewer columns",
		where, rows, columns, need/1e9, memoryLimit()/1e9)
}
