package repo_test

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

func isDev(folder string) bool { return strings.HasPrefix(folder+"/", "internal/dev/") }

// isShared reports whether the folder is library code in the top-level internal.
func isShared(folder string) bool { return top(folder) == "internal" && !isDev(folder) }

func TestTopLevelHoldsItsFoldersAndNoOthers(t *testing.T) {
	want := map[string]bool{"docs": true, "examples": true, "internal": true}
	for row := range mayImport {
		want[top(row)] = true
	}
	delete(want, ".")

	// Listing the folder would count a user's output too. Without git, the sources must do.
	tracked, _ := exec.Command("git", "-C", root, "ls-files", "-z").Output()
	got := map[string]bool{}
	for _, name := range slices.AppendSeq(strings.Split(string(tracked), "\x00"), maps.Keys(sources())) {
		if folder, _, nested := strings.Cut(name, "/"); nested && !strings.HasPrefix(folder, ".") {
			got[folder] = true
		}
	}
	if !maps.Equal(got, want) {
		t.Errorf("the top level holds %v, want %v; anything further is a subpackage", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

func TestOnlyTestsImportDevelopmentCode(t *testing.T) {
	for _, p := range packages() {
		for _, imported := range p.Imports {
			if isDev(repo.Folder(imported)) && !isDev(repo.Folder(p.ImportPath)) {
				t.Errorf("%s imports %s, which is for tests and tools", p.ImportPath, imported)
			}
		}
	}
}

// users returns the library's top folders that import a package, themselves or
// through shared packages.
func users(importPath string) (folders []string) {
	for _, p := range packages() {
		switch folder := repo.Folder(p.ImportPath); {
		case !slices.Contains(p.Imports, importPath), isDev(folder), top(folder) == "examples":
		case isShared(folder):
			folders = append(folders, users(p.ImportPath)...)
		default:
			folders = append(folders, top(folder))
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

func TestTopLevelInternalHoldsOnlyWhatFoldersShare(t *testing.T) {
	for _, p := range packages() {
		folder := repo.Folder(p.ImportPath)
		if !isShared(folder) {
			continue
		}
		if by := users(p.ImportPath); len(by) < 2 {
			t.Errorf("%s is used only by %v; move it into that folder's own internal", folder, by)
		}
	}
}

func TestRootCommentLinksEveryLibraryPackage(t *testing.T) {
	for _, p := range packages() {
		if p.Library() && p.ImportPath != repo.Module && !strings.Contains(sources()["doc.go"], "["+p.ImportPath+"]") {
			t.Errorf("doc.go has no link to %s", p.ImportPath)
		}
	}
}
