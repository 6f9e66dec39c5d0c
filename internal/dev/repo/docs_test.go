package repo_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

var (
	packageMain = regexp.MustCompile(`(?m)^\s*package main$`)
	funcMain    = regexp.MustCompile(`(?m)^\s*func main\(\)`)
	pageName    = regexp.MustCompile(`\bdocs/[\w-]+\.md\b`)
)

func isProgram(snippet string) bool {
	return packageMain.MatchString(snippet) && funcMain.MatchString(snippet)
}

// unindented returns the lines of text with no space at their ends. Each stands
// between line feeds, so that a match is of whole lines.
func unindented(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return "\n" + strings.Join(lines, "\n") + "\n"
}

func TestEverySnippetIsAProgramOrLinesOfAGoFile(t *testing.T) {
	var code []string
	for name, text := range sources() {
		if strings.HasSuffix(name, ".go") {
			code = append(code, unindented(text))
		}
	}
	count := 0
	for _, name := range pageNames() {
		page := parsePage(sources()[name])
		if page.unclosedAtLine > 0 {
			t.Errorf("%s:%d: the block is never closed", name, page.unclosedAtLine)
		}
		for _, snippet := range page.snippets {
			count++
			lines := unindented(snippet.text)
			if !isProgram(snippet.text) && !slices.ContainsFunc(code, func(file string) bool { return strings.Contains(file, lines) }) {
				t.Errorf("%s:%d: this is neither a whole program nor consecutive lines of a Go file:\n%s", name, snippet.line, snippet.text)
			}
		}
	}
	if count == 0 {
		t.Error("found no snippet")
	}
}

// An overlay puts each program in a folder of the module, and go list compiles
// them all without the cost of linking.
func TestProgramsInTheManualCompile(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	dir, overlay, origins := t.TempDir(), map[string]string{}, map[string]string{}
	write := func(name string, content []byte) string {
		name = filepath.Join(dir, name)
		return mctest.Must(name, os.WriteFile(name, content, 0o666))
	}
	var folders []string
	for _, name := range pageNames() {
		for _, snippet := range parsePage(sources()[name]).snippets {
			if isProgram(snippet.text) {
				id := fmt.Sprint("snippet", len(folders))
				folder := filepath.Join(root, "docs", id)
				folders, origins[id] = append(folders, folder), fmt.Sprintf("%s:%d", name, snippet.line)
				// The directive makes the compiler's errors name the page.
				program := fmt.Sprintf("//line %s:%d\n%s", filepath.Join(root, name), snippet.line+1, snippet.text)
				overlay[filepath.Join(folder, "main.go")] = write(id+".go", []byte(program))
			}
		}
	}
	if len(folders) == 0 {
		t.Fatal("found no whole program")
	}
	overlayFile := write("overlay.json", mctest.Must(json.Marshal(map[string]any{"Replace": overlay})))
	programs, err := repo.List(append([]string{"-export", "-overlay", overlayFile}, folders...)...)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range programs {
		checkPublicImports(t, origins[path.Base(p.ImportPath)], p)
	}
}

func TestRelativeLinksResolve(t *testing.T) {
	for _, name := range pageNames() {
		for _, link := range parsePage(sources()[name]).links {
			if strings.Contains(link.text, ":") {
				continue
			}
			target := name
			file, anchor, _ := strings.Cut(link.text, "#")
			if file != "" {
				target = path.Join(path.Dir(name), file)
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil || !filepath.IsLocal(target) {
				t.Errorf("%s:%d: the repository has no %s", name, link.line, target)
			} else if anchor != "" && path.Ext(target) == ".md" && !slices.Contains(parsePage(sources()[target]).anchors, anchor) {
				t.Errorf("%s:%d: %s has no heading for #%s", name, link.line, target, anchor)
			}
		}
	}
}

func TestPagesThatCommentsAndMessagesNameExist(t *testing.T) {
	for name, text := range sources() {
		for _, page := range pageName.FindAllString(text, -1) {
			if sources()[page] == "" {
				t.Errorf("%s names %s, which does not exist", name, page)
			}
		}
	}
}
