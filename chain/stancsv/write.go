package stancsv

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/safefile"
)

var errNoResult = errs.Invalidf("stancsv: the result is nil; check the error from chain.Run")

// Write writes chain k of a run as one file, with the sampler's columns and the
// run's own findings, so that the files get the verdict that the run gets.
func Write(w io.Writer, res *chain.Result, k int) error {
	if res == nil {
		return errNoResult
	}
	if k < 0 || k >= res.Chains() {
		return errs.Invalidf("stancsv: there is no chain %d; the result has chains 0 to %d", k, res.Chains()-1)
	}
	stats, draws := res.Stats(k), res.Chain(k)
	out, err := NewWriter(w, headerOf(res, k, stats))
	if err != nil {
		return err
	}
	out.outcome = res.Outcome()
	out.header.roles = out.outcome.Roles
	err = out.WriteHeader()
	for i := 0; i < len(stats) && err == nil; i++ {
		err = out.WriteRow(draws.RawRowView(i), &stats[i])
	}
	if err == nil {
		err = out.WriteFooter()
	}
	if err == nil {
		err = out.Flush()
	}
	return err
}

func headerOf(res *chain.Result, k int, stats []chain.Stats) Header {
	cfg := res.Config()
	h := Header{
		Names: res.Names(), Chain: cfg.FirstChain + k, Seed: cfg.Seed,
		Warmup: max(cfg.Warmup, 0), Draws: len(stats), Thin: cfg.Thin, MaxDepth: defaultMaxDepth,
	}
	// A composition does not tell its limit on depth, but a saturated draw shows it.
	limit := 0
	for _, s := range stats {
		h.Hamiltonian = h.Hamiltonian || s.Energy != 0 || s.Divergent
		h.StepSize, h.MaxDepth = s.StepSize, max(h.MaxDepth, s.Depth)
		if s.Saturated {
			limit = max(limit, s.Depth)
		}
	}
	if limit > 0 {
		h.MaxDepth = limit
	}
	if !h.Hamiltonian {
		h.StepSize = 0 // a proposal's scale is no integrator's step
	}
	h.setTuning(res.Kernel(k))
	return h
}

func (h *Header) setTuning(k chain.Kernel) {
	if tuning, ok := hmc.TuningOf(k); ok {
		h.Hamiltonian, h.StepSize, h.MaxDepth = true, tuning.StepSize, cmp.Or(tuning.MaxDepth, h.MaxDepth)
		for i := range tuning.InvMetric.SymmetricDim() {
			h.InvMetric = append(h.InvMetric, tuning.InvMetric.At(i, i))
		}
	}
}

// WriteFiles writes each chain of a run to dir/chain-K.csv, where K counts from
// the run's Config.FirstChain, and returns the paths. It makes dir if need be,
// and replaces a file only once the new one is whole.
func WriteFiles(dir string, res *chain.Result) (paths []string, err error) {
	if res == nil {
		return nil, errNoResult
	}
	if err := os.MkdirAll(filepath.Clean(dir), 0o777); err != nil {
		return nil, failed(err)
	}
	for k := range res.Chains() {
		path := filepath.Join(dir, "chain-"+strconv.Itoa(res.Config().FirstChain+k)+".csv")
		if err := safefile.Write(path, func(w io.Writer) error { return Write(w, res, k) }); err != nil {
			return paths, failed(err)
		}
		paths = append(paths, path)
	}
	return paths, nil
}
