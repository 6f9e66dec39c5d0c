package table

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// describe returns the columns, and then the warnings or the error.
func describe(r io.Reader) (columns, messages string) {
	t, err := Read(r, Options{})
	if err != nil {
		return "error", err.Error()
	}
	for _, c := range t.Columns {
		columns += fmt.Sprint(c.Name, c.Values)
	}
	for _, w := range t.Warnings {
		messages += w.Error()
	}
	return columns, messages
}

func check(t *testing.T, text, want, message string) {
	t.Helper()
	for _, r := range []io.Reader{strings.NewReader(text), zipped(text), iotest.OneByteReader(strings.NewReader(text))} {
		if got, messages := describe(r); got != want || !strings.Contains(messages, message) || message == "" && messages != "" {
			t.Errorf("%q\n got %s, %q\nwant %s, %q", text, got, messages, want, message)
			return
		}
	}
}

func TestFormsOfOneTable(t *testing.T) {
	const clean, want = "µ,\"b[1,2]\"\n-0.5,1234.5\n2,0.25\n", "µ[-0.5 2]b[1,2][1234.5 0.25]"
	for _, text := range []string{
		clean, "\ufeff" + clean, strings.TrimSpace(clean) + "000", clean + "\x00\x00", clean + "\x1a",
		mctest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		mctest.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)),
		mctest.Must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		mctest.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		mctest.Must(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(clean)),
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, "\n", ",,\n"), strings.ReplaceAll(clean, "\n", "\n \n,\n"),
		"Draws\n\n" + clean, "Draws\n" + clean, "Draws, second run\n" + clean, "Draws; run 2\n" + clean, "The \"best run,\n" + clean,
		"2024\n" + clean, "Exported by,someone\nSeed,1\n\n" + clean, "sep=,\n" + clean, "```csv\n" + clean + "```\n", "# note\n" + clean + "# end",
		"µ,b[1,2]\n-0.5,1234.5\n2,0.25\n",
		"# µ b[1,2]\n-5.0e-01 1.2345e+03\n2.0e+00 2.5e-01\n",
		"  µ      b[1,2]\n  -0.5  1234.5\n     2    0.25\n",
		" \"µ\" , \" b[1,2]\" \n\"-0.5\", \"1,234.5\"\n +2 ,\t.25\n",
		"µ\tb[1,2]\n−0.5\t1.2345D+03\n2.\t0.25\n",
		"µ\tb[1,2]\n-0,5\t1 234,5\n2\t0,25\n",
		"µ;b[1,2]\n-0,5;1.234,5\n2;2,5E-01\n",
		"µ;b[1,2]\n-0.5;1'234.5\n2;0.25\n",
		"µ,b[1,2]\n\"-0,5\",\"1234,5\"\n2,\"0,25\"\n",
	} {
		check(t, text, want, "")
	}
	check(t, mctest.Must(charmap.Windows1252.NewEncoder().String(clean)), want, "line 1: the header is not UTF-8")
}

func TestTables(t *testing.T) {
	for _, c := range []struct{ text, want, warning string }{
		{"a,b,c,d\nNA,,nan,-NaN\n#N/A,inf,-Inf,1e999\nTRUE,false,1,1\n", "a[NaN NaN 1]b[NaN +Inf 0]c[NaN -Inf 1]d[NaN +Inf 1]", ""},
		{"a\n0,5\n1\n-2,25\n", "a[0.5 1 -2.25]", ""},
		{"a,\n0.5,\n1,\n", "a[0.5 1]", ""},
		{"a,\n7,1\n8,2\n", "a[7 8][1 2]", ""},
		{"My draws\na\n0.5\n", "a[0.5]", ""},
		{"\"a\"\n\"1\",5\n\"2\",6\n", "[1 2]a[5 6]", ""},
		{"\"a\" \"b\"\n\"1\" 5 6\n\"2\" 7 8\n", "[1 2]a[5 7]b[6 8]", ""},
		{"#,a\n1,5\n2,6\n", "[1 2]a[5 6]", ""},
		{"\"say \"\"x\"\"\",log sigma\n1,2\n", `say "x"[1]log sigma[2]`, ""},
		{"Title\n\na;b\n", "a[]b[]", ""},
		{"kind,a\nx,1\ny,2\nx,3\n", "kind[0 1 0]a[1 2 3]", ""},
		{"a;b\n1,234;2,000\n", "a[1.234]b[2]", ""},
		{"a\tb\n1,234\t0,5\n", "a[1.234]b[0.5]", ""},
		{"a,b\n1.234,2.000\n", "a[1.234]b[2]", ""},
		{"a;b\n1.234;1\n1.234.567;0,5\n", "a[1234 1.234567e+06]b[1 0.5]", `line 2: took the point in "1.234" to group thousands`},
		{"a,b\n0.5,1\n1,\"-1,001\"\n", "a[0.5 1]b[1 -1001]", "line 3: took the comma"},
		{"1,2\n3,4\n", "x[1][1 3]x[2][2 4]", "no header"},
		{",0,1\n0,5,6\n", "[0]0[5]1[6]", "took the numbers on this line"},
		{"a,b\n1,2\n3", "a[1]b[2]", "line 3: dropped the last line"},
		{"a,b\n1,2\n3,", "a[1]b[2]", "dropped"},
		{"a,b\n1,2\n3,-", "a[1]b[2]", "dropped"},
		{"a,b\n1,2\n3,1e-", "a[1]b[2]", "dropped"},
		{"a,b\n1,2\n3,-in", "a[1]b[2]", "dropped"},
		{"a,b\n1,2\n3,\"4", "a[1]b[2]", "dropped"},
		{"a\n" + strings.Repeat("0.12345\n", 10) + "0.1", "a[" + strings.Repeat("0.12345 ", 9) + "0.12345]", "dropped"},
		{"a\n0.25\n0.5", "a[0.25 0.5]", "line 3: kept the last line"},
	} {
		check(t, c.text, c.want, c.warning)
	}
}

func TestFaults(t *testing.T) {
	for text, cause := range map[string]string{
		"# only\n\n":                 "holds no table",
		"\x1f\x8b\x08":               "gzip",
		"\xfd7zXZ\x00":               "not with gzip",
		"PK\x03\x04":                 "workbook",
		"\x93NUMPY\x01\x00v\x00{abc": "binary",
		"a,b\n1,2\n3\n":              "line 3: the number of cells is 1, but the header on line 1 names 2",
		"a,b\n1,2\n1,2\n3,4,5":       "line 4: the number of cells is 3",
		"a,b\n0,5,1,5\n":             "if numbers hold commas",
		"a,b\n0.5,1,2\n":             "line 2: the number of cells is 3",
		"1,2\n1,2\n3\n":              "line 3: the number of cells is 1, but most rows have 2",
		"a,b\n\"1,2\n3,4\n":          "line 2: a quote is not closed",
		"\"a,b\n1\n":                 "line 1: a quote is not closed",
		"a,b\nabout 1,2\n3,4\n5,6\n": `line 2: "about 1" in column 1 ("a") is not a number`,
		"a,b\n1,2\n#DIV/0!,4\n":      `line 3: "#DIV/0!"`,
		"a,b\n1,2\nx,y\n3,4\n5,6\n":  `line 3: "x"`,
		"a,b\n1.5,2\n3,1_0\n":        `line 3: "1_0"`,
		",a\n0,2\n1,4\nmean,3\n":     `line 4: "mean"`,
		"a,b\n1,2\n3,oops":           `line 3: "oops"`,
		"a,b\n(kg),(m)\n1,2\n":       "line 2: this line holds no number, so it and line 1 could both be the header",
		"a,b,c\n,kg\n1,2,3\n":        "line 3: the number of cells is 3",
		"a,b,c\nkg,m,\n1,2,3\n":      "could both be the header",
		"a\tb\n1,234\t2\n":           `line 2: the comma in "1,234" may be`,
		"a;b\n1,234;2.345\n":         `line 2: the comma in "1,234" may be`,
		"a;b\n0,5;1\n0.5;2\n":        `line 3: "0.5" has a decimal point, but "0,5" on line 2`,
		"a;b\n0.5;1\n0,5;2\n":        `line 3: "0,5" has a decimal comma`,
	} {
		check(t, text, "error", cause)
	}
}

type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = '1'
	}
	e.read += len(p)
	return len(p), nil
}

func TestLimits(t *testing.T) {
	const limit = 100_000
	source := &endless{}
	lines := mctest.Must(newLineReader(io.MultiReader(strings.NewReader(strings.Repeat("1", limit)+"\r\n"), source), limit))
	if l, err := lines.next(); err != nil || len(l.text) != limit {
		t.Errorf("a line at the limit gave %d bytes and %v", len(l.text), err)
	}
	if _, err := lines.next(); !strings.Contains(fmt.Sprint(err), "line 2: the line is longer") || source.read > 2*limit {
		t.Errorf("an endless line gave %v after %d bytes", err, source.read)
	}
	if _, message := describe(strings.NewReader(strings.Repeat("a,", MaxColumns) + "a\n")); !strings.Contains(message, "line 1: the line has more columns") {
		t.Errorf("too many columns gave %q", message)
	}
}

func TestFailingReader(t *testing.T) {
	for _, rows := range []int{0, 150, 1000} {
		r := io.MultiReader(strings.NewReader("a\n"+strings.Repeat("0.125\n", rows)), iotest.ErrReader(io.ErrClosedPipe))
		if _, err := Read(r, Options{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("after %d rows: %v", rows, err)
		}
	}
}

func TestExcerptKeepsCharactersWhole(t *testing.T) {
	if got, want := Excerpt("a"+strings.Repeat("σ", 100)), "a"+strings.Repeat("σ", 29)+"…"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
