package main

import (
	"io"
	"os"
	"strings"
	"testing"
)

const draws = "chain,b.1,=1+1\n1,1,0\n1,2,0\n1,4,0\n2,1,0\n2,0,0\n2,0,1\n"

const advi = "# stan_version_major = 2\n# method = variational\nlp__,a\n0,1\n0,2\n"

func TestApproximationIsInEveryOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, flags := range []string{"-html r.html", "-json"} {
		var stdout strings.Builder
		code := run(strings.Fields("- -strict "+flags), strings.NewReader(advi), &stdout, io.Discard)
		if page, err := os.ReadFile("r.html"); code != exitFindings || !strings.Contains(stdout.String(), "variational") || !strings.Contains(string(page), "variational") {
			t.Errorf("%s: exit code %d, %v\n%s", flags, code, err, &stdout)
		}
	}
}

func TestRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"a.csv": draws, "cut.txt": draws + "2,1", "bad.txt": draws + "2,x,1\n", "-odd": draws, "none.txt": "a\n"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args           string
		code           int
		stdout, stderr string // a part of each; "" means that it is empty
	}{
		{"a.csv", 0, "Too few draws", ""},
		{"-csv a.csv", 0, "\nb[1],1.3333333333333", ""},
		{"*.csv -csv", 0, "\n'=1+1,", ""},
		{"-json -", 0, `"few-draws"`, ""},
		{"-- -odd", 0, "b[1]", ""},
		{"-strict a.csv -html r.html -plot b", exitFindings, "b[1]", ""},
		{"-csv cut.txt", 0, "\nb[1],1.3333333333333", "warning: cut.txt: line 8: dropped"},
		{"-csv none.txt", 0, "variable,", "no draws"},
		{"-csv -show =1+1 a.csv", 0, "rhat\n'=1+1,", ""},
		{"-strict -show b a.csv", exitFindings, "Too few draws", ""},
		{"-show c a.csv", exitFailure, "", `no parameter is named "c"`},
		{"-help", 0, "usage:", ""},
		{"bad.txt", exitFailure, "", `summarize: bad.txt: line 8: "x"`},
		{"a.csv absent.csv", exitFailure, "", "absent.csv"},
		{"a.csv -html absent/r.html", exitFailure, "b[1]", "r.html"},
		{"", exitUsage, "", "no files"},
		{"a.csv -pdf", exitUsage, "", "-pdf"},
		{"a.csv -csv -json", exitUsage, "", "exclude"},
		{"a.csv -plot b", exitUsage, "", "needs -html"},
		{"a.csv -", exitUsage, "", "only file"},
		{"-html -csv a.csv", exitUsage, "", "needs the name"},
		{"-html a.csv cut.txt", exitUsage, "", "would overwrite a.csv"},
		{"-html cut.txt bad.txt", exitUsage, "", "would overwrite cut.txt"},
	} {
		var stdout, stderr strings.Builder
		code := run(strings.Fields(c.args), strings.NewReader(draws), &stdout, &stderr)
		holds := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		if code != c.code || !holds(stdout.String(), c.stdout) || !holds(stderr.String(), c.stderr) {
			t.Errorf("summarize %s: exit code %d, want %d\nstdout: %s\nstderr: %s", c.args, code, c.code, &stdout, &stderr)
		}
	}
	if page, err := os.ReadFile("r.html"); !strings.Contains(string(page), "<h1>Draws in a.csv</h1>") || strings.Count(string(page), "<h3>") != 1 {
		t.Errorf("the report lacks its title, or does not plot b alone: %v", err)
	}
}
