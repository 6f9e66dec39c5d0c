package main

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

//go:embed stan
var stanFiles embed.FS

// embedded returns a file of the folder stan, or nil. A test checks that none is missing.
func embedded(name string) []byte {
	text, _ := stanFiles.ReadFile("stan/" + name)
	return text
}

func hash(parts ...[]byte) string {
	sum := sha256.Sum256(slices.Concat(parts...))
	return fmt.Sprintf("%x", sum[:8])
}

// key changes with the program and the data, so that no stale run is reused.
func (in input) key(p posterior) string { return hash(embedded(p.program+".stan"), in.stanData) }

// sampleStan runs Stan once for each seed, and hands each output to keep.
func sampleStan(ctx context.Context, program string, in input, s side, seeds []int, keep func(output) error) error {
	dir, err := os.MkdirTemp("", "ergodic-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for name, text := range map[string][]byte{
		"driver.R": embedded("driver.R"), "Makevars": embedded("Makevars"),
		"program.stan": embedded(program + ".stan"), "data.json": in.stanData,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			return err
		}
	}
	compiled, err := compile(ctx, dir, program)
	if err != nil {
		return err
	}
	args := []string{"sample", compiled, "data.json", map[side]string{stan: "diag_e", stanDense: "dense_e"}[s], "."}
	for _, seed := range seeds {
		args = append(args, strconv.Itoa(seed))
	}
	if err := rscript(ctx, dir, args...); err != nil {
		return fmt.Errorf("%w\nif R or rstan has changed, delete %s", err, compiled)
	}
	for _, seed := range seeds {
		out, err := readStanOutput(dir, seed)
		if err != nil {
			return err
		}
		if err := keep(out); err != nil {
			return err
		}
	}
	return nil
}

// compile returns the path of the compiled program, which it makes if the cache has none.
func compile(ctx context.Context, dir, program string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	path := filepath.Join(cache, "ergodic-bench", program+"-"+hash(embedded("Makevars"), embedded(program+".stan"))+".rds")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return "", err
	}
	log.Printf("compiling %s.stan", program)
	partial := fmt.Sprint(path, ".", os.Getpid())
	if err := rscript(ctx, dir, "compile", "program.stan", partial); err != nil {
		return "", err
	}
	return path, os.Rename(partial, path)
}

func rscript(ctx context.Context, dir string, args ...string) error {
	cmd := exec.CommandContext(ctx, "Rscript", append([]string{"driver.R"}, args...)...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "R_MAKEVARS_USER="+filepath.Join(dir, "Makevars"))
	if text, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("running rstan failed (-sides ergodic does without it): %w\n%s", err, text)
	}
	return nil
}

// readStanOutput reads the two files that driver.R wrote for a seed.
func readStanOutput(dir string, seed int) (output, error) {
	stem := filepath.Join(dir, strconv.Itoa(seed))
	text, err := os.ReadFile(stem + ".json")
	if err != nil {
		return output{}, err
	}
	header := struct {
		effort
		Names         []string
		Chains, Draws int
	}{effort: effort{Seed: seed}}
	if err := json.Unmarshal(text, &header); err != nil {
		return output{}, err
	}
	raw, err := os.ReadFile(stem + ".bin")
	if err != nil {
		return output{}, err
	}
	values := make([]float64, len(header.Names)*header.Chains*header.Draws)
	if _, err := binary.Decode(raw, binary.LittleEndian, values); err != nil {
		return output{}, fmt.Errorf("reading Stan's draws: %w", err)
	}
	chains := slices.Collect(slices.Chunk(values, header.Draws))
	out := output{effort: header.effort, draws: draws{}}
	for i, name := range header.Names {
		if name != "lp__" {
			out.draws[name] = chains[i*header.Chains:][:header.Chains]
		}
	}
	return out, nil
}
