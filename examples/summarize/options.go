package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const usage = `usage: summarize [flags] FILE...

Prints estimates and a verdict for the draws in the files: Stan's CSV, or plain
tables with a column for each parameter, gzipped or not. A file holds one chain,
unless it has a column named chain. The file - is standard input. Flags may
follow the files.

  -csv        print only the summary, as CSV at full precision
  -json       print the summary and the findings as JSON
  -show NAME  print only this parameter or array; the verdict still covers
              all; may be repeated
  -html FILE  also write a report with plots to FILE
  -plot NAME  plot this parameter or array in the report, in place of the
              worst ones; may be repeated
  -strict     exit with 3 if the verdict finds a problem

Exit codes: 0 done, 1 a file could not be read or written, 2 wrong arguments.
`

type options struct {
	csv, json, strict   bool
	html                string
	shown, plots, files []string
}

func parse(args []string) (opts options, err error) {
	flags := flag.NewFlagSet("summarize", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&opts.csv, "csv", false, "")
	flags.BoolVar(&opts.json, "json", false, "")
	flags.BoolVar(&opts.strict, "strict", false, "")
	flags.StringVar(&opts.html, "html", "", "")
	flags.Func("plot", "", func(name string) error {
		opts.plots = append(opts.plots, name)
		return nil
	})
	flags.Func("show", "", func(name string) error {
		opts.shown = append(opts.shown, name)
		return nil
	})
	var afterDashes []string
	if i := slices.Index(args, "--"); i >= 0 {
		args, afterDashes = args[:i], args[i+1:]
	}
	// Package flag stops at the first file, so start it again after each.
	for ; len(args) > 0; args = flags.Args()[min(1, flags.NArg()):] {
		if err := flags.Parse(args); err != nil {
			return opts, err
		}
		if flags.NArg() > 0 {
			opts.files = append(opts.files, expand(flags.Arg(0))...)
		}
	}
	opts.files = append(opts.files, afterDashes...)
	return opts, opts.check()
}

// expand matches a pattern such as *.csv, which Windows leaves to the program.
func expand(name string) []string {
	if _, err := os.Stat(name); err != nil {
		if matches, _ := filepath.Glob(name); len(matches) > 0 {
			return matches
		}
	}
	return []string{name}
}

func (o options) check() error {
	switch {
	case o.html != "" && o.wouldLoseDraws():
		return fmt.Errorf("-html would overwrite %s; give it a name for the report, such as report.html", o.html)
	case len(o.files) == 0:
		return errors.New("no files are given")
	case len(o.files) > 1 && slices.Contains(o.files, "-"):
		return errors.New("standard input must be the only file")
	case o.csv && o.json:
		return errors.New("-csv and -json exclude each other")
	case len(o.plots) > 0 && o.html == "":
		return errors.New("-plot needs -html")
	case strings.HasPrefix(o.html, "-"):
		return fmt.Errorf("-html needs the name of a file, not %s", o.html)
	}
	return nil
}

// wouldLoseDraws catches "summarize -html *.csv", where the first chain's file
// becomes the name of the report.
func (o options) wouldLoseDraws() bool {
	old, err := os.Stat(o.html)
	if err != nil {
		return false
	}
	extension := strings.ToLower(filepath.Ext(o.html))
	return extension == ".csv" || extension == ".gz" || slices.ContainsFunc(o.files, func(name string) bool {
		input, err := os.Stat(name)
		return err == nil && (os.SameFile(input, old) || extension != "" && strings.EqualFold(filepath.Ext(name), extension))
	})
}
