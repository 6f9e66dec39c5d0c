package stancsv

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// settings holds the comments of the form "key = value" above the header.
type settings map[string]setting

type setting struct {
	value string
	line  int
}

func settingsOf(t *table.Table) settings {
	s := settings{}
	for _, c := range t.Comments {
		key, value, found := strings.Cut(c.Text, "=")
		key = strings.TrimSpace(key)
		if _, seen := s[key]; found && !seen && c.Line < t.HeaderLine {
			s[key] = setting{strings.TrimSpace(strings.TrimSuffix(value, "(Default)")), c.Line}
		}
	}
	return s
}

// fromStan tells Stan's format from a plain table.
func (s settings) fromStan() bool {
	return s["stan_version_major"].line+s["num_samples"].line+s["save_warmup"].line+s["output_samples"].line > 0
}

// ours reports whether this package wrote the file.
func (s settings) ours() bool { return s.fromStan() && s["model"].value == modelName }

// method returns Stan's method. rstan names none for its variational one.
func (s settings) method() setting {
	if samples := s["output_samples"]; s["method"].line == 0 && samples.line > 0 {
		return setting{"variational", samples.line}
	}
	return s["method"]
}

// count returns the first of the keys that is a whole number, or 0. CmdStan and
// rstan have different keys for one setting.
func (s settings) count(keys ...string) int {
	for _, key := range keys {
		if n, err := strconv.Atoi(s[key].value); err == nil && n >= 0 {
			return n
		}
	}
	return 0
}

// rows returns how many rows the steps give: Stan keeps the first, and then thins.
func (s settings) rows(steps int) int {
	if steps == 0 {
		return 0
	}
	return 1 + (steps-1)/max(s.count("thin"), 1)
}

func (f *file) plannedDraws() int {
	return f.settings.rows(f.settings.count("num_samples", "output_samples"))
}

// firstDraw returns the number of rows at the top that are not draws.
func (f *file) firstDraw() (int, error) {
	s, rows := f.settings, len(f.table.Lines)
	if !s.fromStan() {
		return 0, nil
	}
	switch method := s.method(); method.value {
	case "variational":
		return min(1, rows), nil // the mean of the approximation
	case "optimize":
		return 0, f.errorf(method.line, "the file holds the result of an optimisation, not draws")
	}
	saved := s["save_warmup"]
	savesWarmup, err := strconv.ParseBool(cmp.Or(saved.value, "false"))
	if err != nil {
		return 0, f.errorf(saved.line, "save_warmup is %q; it must be 0, 1, false or true", table.Excerpt(saved.value))
	}
	if !savesWarmup || strings.EqualFold(s["algorithm"].value, "fixed_param") {
		return 0, nil
	}
	// The comment is right even if rows were deleted, but needs adaptation.
	if i := slices.IndexFunc(f.table.Comments, func(c table.Comment) bool { return c.Text == "Adaptation terminated" }); i >= 0 {
		if above, _ := slices.BinarySearch(f.table.Lines, f.table.Comments[i].Line); above > 0 || rows == f.plannedDraws() {
			return above, nil
		}
	}
	return min(s.rows(s.count("num_warmup", "warmup")), rows), nil
}
