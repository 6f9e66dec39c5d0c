package stancsv

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/table"
)

// The comments that hold what a run knew and its draws do not show.
const (
	rolesKey   = "ergodic_roles"
	findingKey = "ergodic_finding"
)

var roleWords = []string{0: "unknown", diagnostics.Sampled: "sampled", diagnostics.Derived: "derived"}

// rolesComment counts each run of equal roles, as in "sampled:10 derived:8".
func rolesComment(roles []diagnostics.Role) string {
	if len(roles) == 0 {
		return ""
	}
	text, from := "# "+rolesKey+" =", 0
	for i, role := range roles {
		if i+1 == len(roles) || roles[i+1] != role {
			text, from = text+fmt.Sprintf(" %s:%d", roleWords[role], i+1-from), i+1
		}
	}
	return text + "\n"
}

// parseRoles undoes [rolesComment]. It is nil unless the text gives n roles.
func parseRoles(text string, n int) (roles []diagnostics.Role) {
	for run := range strings.FieldsSeq(text) {
		word, digits, _ := strings.Cut(run, ":")
		count, err := strconv.Atoi(digits)
		if err != nil || count < 0 || count > n-len(roles) {
			return nil
		}
		roles = append(roles, slices.Repeat([]diagnostics.Role{diagnostics.Role(max(slices.Index(roleWords, word), 0))}, count)...)
	}
	if len(roles) < n {
		return nil
	}
	return roles
}

// findingComment has the kind, the problem, the advice and the parameters' names. They
// are escaped, so that no other reader takes their words for one of Stan's phrases.
func findingComment(f diagnostics.Finding, names []string) string {
	fields := []string{f.Kind, f.Problem, f.Advice}
	for _, row := range f.Rows {
		if row >= 0 && row < len(names) {
			fields = append(fields, names[row])
		}
	}
	for i := range fields {
		fields[i] = url.QueryEscape(fields[i])
	}
	return "# " + findingKey + " = " + strings.Join(fields, "/") + "\n"
}

// parseFinding undoes [findingComment]. A damaged one is kept as a note.
func parseFinding(text string, names []string) diagnostics.Finding {
	fields := strings.Split(text, "/")
	for i, field := range fields {
		if plain, err := url.QueryUnescape(field); err == nil {
			fields[i] = plain
		}
	}
	var f diagnostics.Finding
	texts := []*string{&f.Kind, &f.Problem, &f.Advice}
	if len(fields) < len(texts) {
		return diagnostics.Finding{Kind: "note", Problem: "The run left a warning that is cut short: " + strings.Join(fields, ": ")}
	}
	for i, field := range texts {
		*field = fields[i]
	}
	for _, name := range fields[len(texts):] {
		if row := slices.Index(names, name); row >= 0 {
			f.Rows = append(f.Rows, row)
		}
	}
	return f
}

func valuesOf(comments []table.Comment, key string) (values []string) {
	for _, c := range comments {
		if value, found := strings.CutPrefix(c.Text, key+" = "); found {
			values = append(values, value)
		}
	}
	return values
}

// fillOutcome takes the roles from the first file, whose order the parameters have, and
// each finding once from all. Of the reader's own, one of a kind says enough.
func (t *Table) fillOutcome(files []*file) {
	for _, text := range valuesOf(files[0].table.Comments, rolesKey) {
		t.Roles = parseRoles(text, len(t.Names))
	}
	seen := map[string]bool{}
	add := func(key string, f diagnostics.Finding) {
		if !seen[key] {
			seen[key], t.Findings = true, append(t.Findings, f)
		}
	}
	for _, f := range files {
		for _, finding := range f.findings {
			add(finding.Kind, finding)
		}
		for _, text := range valuesOf(f.table.Comments, findingKey) {
			add(text, parseFinding(text, t.Names))
		}
	}
}
