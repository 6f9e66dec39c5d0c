// Summarize prints the estimates and the verdict for draws that are in files.
//
//	summarize [flags] FILE...
//
// A file is in Stan's CSV format, or is a plain table with a column for each
// parameter, and may be gzipped. It holds one chain, unless it has a column named
// chain. Run summarize -help for the flags and the exit codes.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/report"
)

const (
	exitFailure  = 1
	exitUsage    = 2
	exitFindings = 3
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (exitCode int) {
	say := func(a ...any) { _, _ = fmt.Fprintln(stderr, append([]any{"summarize:"}, a...)...) }
	opts, err := parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, _ = io.WriteString(stdout, usage)
		return 0
	case err != nil:
		say(err)
		_, _ = io.WriteString(stderr, "\n"+usage)
		return exitUsage
	}
	ok, err := summarize(opts, stdin, stdout, func(warning string) { say("warning:", warning) })
	switch {
	case err != nil:
		say(strings.TrimPrefix(err.Error(), "stancsv: "))
		return exitFailure
	case opts.strict && !ok:
		return exitFindings
	}
	return 0
}

// summarize does the work, and reports whether the run passed every check.
func summarize(opts options, stdin io.Reader, stdout io.Writer, warn func(string)) (ok bool, err error) {
	var table *stancsv.Table
	if slices.Equal(opts.files, []string{"-"}) {
		table, err = stancsv.Read(stdin)
	} else {
		table, err = stancsv.ReadFiles(opts.files...)
	}
	if err != nil {
		return false, err
	}
	for _, warning := range table.Warnings {
		warn(warning)
	}
	summary, err := diagnostics.Summarize(table.Draws)
	if err == nil {
		summary, err = summary.Select(opts.shown...)
	}
	if err != nil {
		return false, err
	}
	switch {
	case opts.csv:
		if summary.Draws == 0 {
			warn("there are no draws")
		}
		err = summary.WriteCSV(stdout)
	case opts.json:
		err = summary.WriteJSON(stdout)
	default:
		_, err = fmt.Fprintln(stdout, summary)
	}
	if err == nil && opts.html != "" {
		runtime.GC() // the report can then reuse the summary's scratch space, which may be most of the memory
		err = report.Save(opts.html, table.Draws, report.Config{Title: title(opts.files), Names: opts.plots})
	}
	return summary.OK(), err
}

func title(files []string) string {
	first, last := filepath.Base(files[0]), filepath.Base(files[len(files)-1])
	switch first {
	case "-":
		return ""
	case last:
		return "Draws in " + first
	}
	return "Draws in " + first + " to " + last
}
