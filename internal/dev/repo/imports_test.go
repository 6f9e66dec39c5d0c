package repo_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

const kernels = " proposal mh hmc gibbs"

// mayImport gives the top folders that a library package may import, beside its
// own and internal. A subpackage with no row follows "folder/*", or else its folder.
// A package's own internal follows that package.
var mayImport = map[string]string{
	".":              "",
	"rng":            "",
	"target":         "rng",
	"target/model":   "rng diagnostics",
	"proposal":       "rng target",
	"chain":          "rng target diagnostics",
	"chain/*":        "rng target diagnostics" + kernels,
	"mh":             "rng target diagnostics proposal chain",
	"hmc":            "rng target diagnostics proposal chain",
	"gibbs":          "rng target diagnostics proposal chain mh rejection",
	"rejection":      "rng target diagnostics",
	"importance":     "rng target diagnostics",
	"importance/smc": "rng target diagnostics chain" + kernels,
	"diagnostics":    "",
}

func top(folder string) string {
	first, _, _ := strings.Cut(folder, "/")
	return first
}

func rowOf(folder string) (allowed []string, ok bool) {
	owner, _, _ := strings.Cut(folder+"/", "/internal/")
	for _, key := range []string{strings.TrimSuffix(owner, "/"), top(folder) + "/*", top(folder)} {
		if row, ok := mayImport[key]; ok {
			return append(strings.Fields(row), top(folder)), true
		}
	}
	return nil, false
}

// publicImports returns the public folders that p imports, itself or through
// internal packages, which would otherwise be a way round the table.
func publicImports(p repo.Package) (folders []string) {
	for _, q := range packages() {
		switch folder := repo.Folder(q.ImportPath); {
		case !slices.Contains(p.Imports, q.ImportPath):
		case repo.Internal(folder):
			folders = append(folders, publicImports(q)...)
		default:
			folders = append(folders, folder)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

func TestImportsFollowTheTable(t *testing.T) {
	for _, p := range packages() {
		folder := repo.Folder(p.ImportPath)
		if top(folder) == "internal" || top(folder) == "examples" {
			continue
		}
		allowed, ok := rowOf(folder)
		if !ok {
			t.Errorf("%s is in none of the top folders; make it a subpackage of one", p.ImportPath)
			continue
		}
		for _, imported := range publicImports(p) {
			if !slices.Contains(allowed, top(imported)) {
				t.Errorf("%s imports %s, but may import only %v", folder, imported, allowed)
			}
		}
	}
}

// forbid fails the test if p compiles a package whose path has one of the prefixes.
func forbid(t *testing.T, p repo.Package, prefixes ...string) {
	t.Helper()
	for _, prefix := range prefixes {
		if i := slices.IndexFunc(p.Deps, func(dep string) bool { return strings.HasPrefix(dep, prefix) }); i >= 0 {
			t.Errorf("%s compiles %s", p.ImportPath, p.Deps[i])
		}
	}
}

func TestOnlyPlotsAndReportsCompilePlottingCode(t *testing.T) {
	for _, p := range packages() {
		if folder := repo.Folder(p.ImportPath); p.Library() && folder != "diagnostics/plot" && folder != "diagnostics/report" {
			forbid(t, p, "gonum.org/v1/plot", "golang.org/x/image", "image")
		}
	}
}

// A signature can't show a type of a package that is not compiled at all.
// golang.org/x/exp/rand is deprecated, so the library meets it through interfaces.
func TestLibraryCompilesNoExpRandOrTestCode(t *testing.T) {
	for _, p := range packages() {
		if p.Library() {
			forbid(t, p, "golang.org/x/exp/rand", "testing")
		}
	}
}

func TestExamplesImportPublicPackagesOnly(t *testing.T) {
	for _, p := range examples() {
		checkPublicImports(t, p.ImportPath, p)
	}
}

func checkPublicImports(t *testing.T, name string, p repo.Package) {
	t.Helper()
	for _, imported := range p.Imports {
		if repo.Internal(imported) {
			t.Errorf("%s imports %s, which a user's program can't", name, imported)
		}
	}
}
