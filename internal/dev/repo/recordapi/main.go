// Recordapi prints the module's exported API as Go declarations, sorted and
// without comments or bodies. The script .ci/api keeps that text, and compiles it
// for apidiff, whose own files are binary and hold the paths of the machine.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"log"
	"os"

	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Stdout); err != nil {
		log.Fatal("recordapi: ", err)
	}
}

func run(w io.Writer) error {
	packages, err := repo.List("-export", "-deps", repo.Module+"/...")
	if err != nil {
		return err
	}
	compiled := map[string]string{}
	for _, p := range packages {
		compiled[p.ImportPath] = p.Export
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	api := record{}
	for _, p := range packages {
		if !p.Library() {
			continue
		}
		pkg, err := imports.Import(p.ImportPath)
		if err != nil {
			return err
		}
		api.addPackage(pkg)
	}
	_, err = fmt.Fprint(w, "The exported API. Written by .ci/api record, and compared with the code by .ci/api check.\n", api)
	return err
}
