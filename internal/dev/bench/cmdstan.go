package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// fastFlags go to the C++ compiler, beside CmdStan's -O3. They replace the environment's,
// since conda's would put -O2 last.
const fastFlags = "-march=native -DNDEBUG -fno-math-errno"

// A cmdStan is an installation of CmdStan, and the folder in which we keep all that is
// compiled with our flags: its main function, its precompiled header and the programs.
// The installation's own settings and objects stay as they are.
type cmdStan struct {
	home, cache string
	version     string
	settings    []string // for make
}

func findCmdStan(ctx context.Context) (c cmdStan, err error) {
	if os.Getenv("CMDSTAN") == "" {
		return c, errors.New("set CMDSTAN to the folder of CmdStan, or do without it by -sides ergodic")
	}
	if c.home, err = filepath.Abs(os.Getenv("CMDSTAN")); err != nil {
		return c, err
	}
	makefile, _ := os.ReadFile(filepath.Join(c.home, "makefile"))
	release := regexp.MustCompile(`CMDSTAN_VERSION := (\S+)`).FindSubmatch(makefile)
	if release == nil {
		return c, fmt.Errorf("CMDSTAN is %s, which does not hold CmdStan's makefile", c.home)
	}
	c.settings = []string{"STANCFLAGS=--O1", "O=3", "STAN_NO_RANGE_CHECKS=true", "PRECOMPILED_HEADERS=true", "CPPFLAGS="}
	// A conda environment keeps its compiler beside CmdStan, and need not be active.
	if conda, _ := filepath.Glob(filepath.Join(c.home, "..", "*-conda-*-g++")); len(conda) > 0 {
		c.settings = append(c.settings, "CXX="+conda[0])
	}
	compiler, err := c.make(ctx, "-s", "print-CXX_TYPE", "print-CXX_VERSION")
	if err != nil {
		return c, err
	}
	compiler = strings.Join(strings.Fields(regexp.MustCompile(`CXX_\w+ =`).ReplaceAllString(compiler, "")), " ")
	c.version = fmt.Sprintf("CmdStan %s with --O1 and no range checks, %s with -O3 %s", release[1], compiler, fastFlags)
	if c.cache, err = os.UserCacheDir(); err != nil {
		return c, err
	}
	local, _ := os.ReadFile(filepath.Join(c.home, "make", "local"))
	c.cache = filepath.Join(c.cache, "ergodic-bench", hash(local, fmt.Append(nil, c.home, c.version, c.settings, cpuModel())))
	return c, nil
}

// compile returns the path of the compiled program, which it makes if the cache has none.
func (c cmdStan) compile(ctx context.Context, program string) (string, error) {
	source := embedded(program)
	path := filepath.Join(c.cache, program+"-"+hash(source))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	log.Printf("compiling %s.stan into %s", program, c.cache)
	if err := os.MkdirAll(c.cache, 0o750); err != nil {
		return "", err
	}
	// Make puts the object of a main function beside its source.
	mainFile := filepath.Join(c.cache, "main.cpp")
	if _, err := os.Stat(mainFile); err != nil {
		if err := os.WriteFile(mainFile, []byte("#include <cmdstan/main.cpp>\n"), 0o600); err != nil {
			return "", err
		}
	}
	dir, err := os.MkdirTemp(c.cache, "partial")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	partial := filepath.Join(dir, program)
	if err := os.WriteFile(partial+".stan", source, 0o600); err != nil {
		return "", err
	}
	header := filepath.Join(c.cache, "stan", "model", "model_header.hpp.gch")
	// With no STAN_TARGETS, make skips listing the headers of a program that it builds only once.
	_, err = c.make(ctx, "CXXFLAGS="+fastFlags+" -I "+c.cache, "CMDSTAN_MAIN="+mainFile, "PRECOMPILED_MODEL_HEADER="+header, "STAN_TARGETS=", header, partial)
	if err != nil {
		return "", err
	}
	return path, os.Rename(partial, path)
}

func (c cmdStan) make(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "make", slices.Concat(c.settings, args)...)
	cmd.Dir = c.home
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that make deletes a half-written file
	text, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("running make in %s: %w\n%s", c.home, err, text)
	}
	return string(text), nil
}
