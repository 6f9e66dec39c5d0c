// Package repo lists the module's packages, for the checks of the repository
// as a whole. Its tests hold the layout and the import rules, compile the manual's
// snippets and run the example programs.
package repo

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// Module is the path of the module.
const Module = "github.com/ergodic-go/ergodic"

// A Package is what go list says of one package.
type Package struct {
	ImportPath, Name, Dir, Doc         string
	Export                             string // the file of its compiled types, given -export
	TestGoFiles, XTestGoFiles, GoFiles []string
	Imports, Deps                      []string
}

// Folder returns the package's path within the module, which is "." for the root,
// and "" if it is another module's.
func Folder(importPath string) string {
	if importPath == Module {
		return "."
	}
	if folder, ok := strings.CutPrefix(importPath, Module+"/"); ok {
		return folder
	}
	return ""
}

// Internal reports whether the folder is one that other modules cannot import.
func Internal(folder string) bool { return strings.Contains("/"+folder+"/", "/internal/") }

// Library reports whether p is a package of this module that users can import.
func (p Package) Library() bool {
	folder := Folder(p.ImportPath)
	return folder != "" && p.Name != "main" && !Internal(folder)
}

// List runs go list with the arguments given.
func List(args ...string) ([]Package, error) {
	fields := "-json=ImportPath,Name,Dir,Doc,TestGoFiles,XTestGoFiles,GoFiles,Imports,Deps"
	if slices.Contains(args, "-export") {
		fields += ",Export"
	}
	var stderr bytes.Buffer
	cmd := exec.Command("go", append([]string{"list", fields}, args...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w\n%s", err, &stderr)
	}
	var packages []Package
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p Package
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		packages = append(packages, p)
	}
	return packages, nil
}
