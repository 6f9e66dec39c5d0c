package repo_test

import (
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

var root = mctest.Must(filepath.Abs("../../.."))

// sources returns the text of each Go and Markdown file, by its path from the root.
var sources = sync.OnceValue(func() map[string]string {
	texts := map[string]string{}
	tree := os.DirFS(root)
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") || strings.HasSuffix(name, ".md"):
			texts[name] = strings.ReplaceAll(string(mctest.Must(fs.ReadFile(tree, name))), "\r\n", "\n")
		}
		return err
	})
	return mctest.Must(texts, err)
})

var packages = sync.OnceValue(func() []repo.Package {
	// go test reuses a result until a file that this process read changes. It
	// does not see what the go command reads for it.
	sources()
	return mctest.Must(repo.List(repo.Module + "/..."))
})

func TestEveryPackageHasAComment(t *testing.T) {
	for _, p := range packages() {
		if p.Doc == "" || p.Name != "main" && !strings.HasPrefix(p.Doc, "Package "+p.Name+" ") {
			t.Errorf("%s needs a package comment that starts with its name; it has %q", p.ImportPath, p.Doc)
		}
	}
}

func TestEveryLibraryPackageHasAnExampleThatRuns(t *testing.T) {
	runs := func(e *doc.Example) bool { return e.Output != "" }
	for _, p := range packages() {
		hasExample := func(name string) bool {
			text := sources()[path.Join(repo.Folder(p.ImportPath), name)]
			return strings.Contains(text, "func Example") &&
				slices.ContainsFunc(doc.Examples(mctest.Must(parser.ParseFile(token.NewFileSet(), name, text, parser.ParseComments))), runs)
		}
		if p.Library() && !slices.ContainsFunc(slices.Concat(p.TestGoFiles, p.XTestGoFiles), hasExample) {
			t.Errorf("%s has no Example with an Output comment", p.ImportPath)
		}
	}
}
