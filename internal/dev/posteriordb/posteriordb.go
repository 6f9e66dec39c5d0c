// Package posteriordb holds real posteriors with known moments, on which the
// library is tested and measured.
//
// The data come from posteriordb (github.com/stan-dev/posteriordb, by Måns
// Magnusson, Paul Bürkner, Aki Vehtari and contributors), and are read from a
// folder with that repository's layout.
package posteriordb

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/ergodic-go/ergodic/target/model"
)

// Posterior is a model with its data.
type Posterior struct {
	// Name is short, and has no spaces.
	Name string
	// Data names the data set in posteriordb.
	Data string
	// StanESS is Stan's least effective sample size per 1000 gradients, warm-up
	// included, at its defaults (rstan 2.21.7).
	StanESS float64

	decode func(data []byte) (declare func(*model.Model), err error)
}

// All returns the twelve posteriors.
func All() []Posterior {
	return []Posterior{
		{"eightschools", "eight_schools", 22.9, decoding(eightSchools)},
		{"earnings", "earnings", 0.796, decoding(earnings)},
		{"sblrc", "sblrc", 7.03, decoding(sblrc)},
		{"arK", "arK", 9.05, decoding(autoregression)},
		{"garch", "garch", 20.0, decoding(garch)},
		{"mixture", "low_dim_gauss_mix", 48.7, decoding(mixture)},
		{"hmm", "hmm_example", 19.3, decoding(hiddenMarkov)},
		{"gp", "gp_pois_regr", 1.06, decoding(gaussianProcess)},
		{"wells", "wells_data", 23.3, decoding(wells)},
		{"radon", "radon_mn", 6.04, decoding(radon)},
		{"irt", "irt_2pl", 1.44, decoding(itemResponse)},
		{"diamonds", "diamonds", 0.229, decoding(diamonds)},
	}
}

func decoding[D any](declare func(*model.Model, D)) func([]byte) (func(*model.Model), error) {
	return func(text []byte) (func(*model.Model), error) {
		var data D
		err := json.Unmarshal(text, &data)
		return func(m *model.Model) { declare(m, data) }, err
	}
}

// Load builds the posterior from the data under dir.
func (p Posterior) Load(dir string) (*model.Target, error) {
	build, err := p.Prepare(dir)
	if err != nil {
		return nil, err
	}
	return build()
}

// Prepare reads the data and returns the rest of [Posterior.Load], so that a
// benchmark can time building the model apart from parsing its data.
func (p Posterior) Prepare(dir string) (build func() (*model.Target, error), err error) {
	text, err := p.JSON(dir)
	if err != nil {
		return nil, err
	}
	declare, err := p.decode(text)
	if err != nil {
		return nil, fmt.Errorf("posteriordb: the data set %s: %w", p.Data, err)
	}
	return func() (*model.Target, error) {
		m := model.New()
		declare(m)
		return m.Build()
	}, nil
}

// JSON returns the posterior's data as posteriordb has them.
func (p Posterior) JSON(dir string) ([]byte, error) {
	path := filepath.Join(dir, "posterior_database", "data", "data", p.Data+".json.zip")
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("posteriordb: %s must be a clone of github.com/stan-dev/posteriordb: %w", dir, err)
	}
	defer func() { _ = archive.Close() }()
	text, err := fs.ReadFile(archive, p.Data+".json")
	if err != nil {
		return nil, fmt.Errorf("posteriordb: %s: %w", path, err)
	}
	return text, nil
}
