package repo_test

import (
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

func TestManualListsEveryKindOfFindingAndNoOther(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	_, section, _ := strings.Cut(sources()["docs/diagnostics.md"], "\n## Findings\n")
	section, _, _ = strings.Cut(section, "\n## ")
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `([^`]+)` \\|[^|]+\\|[^|]*\\w[^|]*\\|$").FindAllStringSubmatch(section, -1) {
		listed = append(listed, row[1])
	}
	library := loadLibrary()
	finding := library.checked[repo.Module+"/diagnostics"].Scope().Lookup("Finding")
	field, _, _ := types.LookupFieldOrMethod(finding.Type(), false, nil, "Kind")
	given := library.constantsReaching(field)
	for kind, place := range given {
		if !slices.Contains(listed, kind) {
			t.Errorf("%v: the table of findings in docs/diagnostics.md needs a row for %q, with its meaning and cure", place, kind)
		}
	}
	for i, kind := range listed {
		if _, ok := given[kind]; !ok || slices.Index(listed, kind) < i {
			t.Errorf("docs/diagnostics.md lists the finding %q twice, or nothing gives it", kind)
		}
	}
}
