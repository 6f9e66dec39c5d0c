package dataset_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target/dataset"
	"github.com/ergodic-go/ergodic/target/model"
)

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestErrorsNameTheFileLineAndCause(t *testing.T) {
	floats := func(d *dataset.Table) { d.Floats("y") }
	ints := func(d *dataset.Table) { d.Ints("y") }
	labels := func(d *dataset.Table) { d.Labels("g") }
	for _, c := range []struct {
		text string
		call func(*dataset.Table)
		want string
	}{
		{"", floats, "csv: the file holds no table"},
		{"PK\x03\x04", floats, "csv: the file is a workbook"},
		{"g,y\n", floats, ":1: there are no rows"},
		{"g,Y\na,1\n", floats, `:1: no column is named "y"; the header has "g", "Y"`},
		{"1,2\n3,4\n", floats, `:1: no column is named "y"; the header has "1", "2"`},
		{"y,g,y\n1,a,2\n", floats, `:1: columns 1 and 3 are both named "y"`},
		{"g,y\na,1\nb\nc,2\n", floats, ":3: the number of cells is 1, but the header on line 1 names 2"},
		{"g,y\na,1\nb,2\nc", floats, ":4: the number of cells is 1"},
		{"g,y\na,1,5\nb,2,5\n", floats, ":2: the number of cells is 3"},
		{"y,x\n1,1,5\n2,2,5\n", floats, ":2: the number of cells is 3"},
		{"g,y\na,1\n#b,2,5\nc,3\n", floats, ":3: the number of cells is 3"},
		{"g,y\na,1\n\"b,2\nc,3\n", floats, ":3: a quote is opened here and never closed"},
		{"g,y\nz,0\n\"a,1\n\"b,2\nc,3\n", floats, ":3: a quote is opened here, and the next one is within a cell on line 4"},
		{"g,y\na,1\n\"b\"c,2\n", floats, ":3: a cell goes on after its closing quote"},
		{"g,y\n\"a\nb\",1\nc,<5\n", floats, `:4: column "y": "<5" is not a number`},
		{"g,y\na,1.5\nb,2\nTotal,3.5\n", floats, `:4: this line holds the total of "y"`},
		{"x,y\ncm,kg\n1,2\n", floats, `:2: column "y": "kg" is not a number`},
		{"g,y\na,1\nb,NA\nc,\n", floats, `:3: column "y": the value is missing (in 2 of 3 rows)`},
		{"g,y\na,1\n,\nc,2\n", floats, `:3: column "y": the value is missing`},
		{"y\n1\n\n2\n", floats, `:3: column "y": the value is missing`},
		{"y\n1\n2\n\"\"\n", floats, `:4: column "y": the value is missing`},
		{"y,g\n1,a\n#N/A,b\n", ints, `:3: column "y": the value is missing`},
		{"g,y\na,\"1,234\"\n", floats, `:2: column "y": the comma in "1,234" may be`},
		{"g;y\na;950\nb;1.234\n", floats, `:3: column "y": the point in "1.234" may be`},
		{"g,y\n\"1,2\",1.234\n", floats, `:2: column "y": the point in "1.234" may be`},
		{"g;y\na;0,5\nb;0.5\n", floats, `:3: column "y": "0.5" has a decimal point, but "0,5" on line 2`},
		{"y\n1\n2.5\n", ints, `:3: column "y": "2.5" is not a whole number`},
		{"y\n9007199254740993\n", ints, `:2: column "y": "9007199254740993" is too large`},
		{"y\n-Inf\n", ints, `:2: column "y": "-Inf" is too large`},
		{"g,y\na,1\n,2\n", labels, `:3: column "g": the label is missing`},
		{"g,y\nZA,1\nNA,2\n", labels, `Labels("g", "NA")`},
		{"g\nlow\nhihg\n", func(d *dataset.Table) { d.Index("g", []string{"low", "high"}) }, `:3: column "g": "hihg" is none of the 2 levels "low", "high"`},
		{"g\na\n", func(d *dataset.Table) { d.Labels("g", "a", "a") }, `the level "a" is given twice`},
		{"g\ndrug\nplacebo\n", func(d *dataset.Table) { d.Labels("g", "Placebo") }, `:3: column "g": no row has the level "Placebo", but this one has "placebo"`},
		{"g,y\na,\n,1\n", func(d *dataset.Table) { d.DropMissing() }, "leaves no row"},
		{"g,y\n,1\nb,x\n", func(d *dataset.Table) { d.DropMissing("g").Partial("y") }, `:3: column "y": "x" is not`},
		{"g,y\na,1\n", func(d *dataset.Table) { d.DropMissing("first").Floats("second") }, `"first"`},
	} {
		path := filepath.Join(t.TempDir(), "data.csv")
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		d := dataset.ReadFile(path)
		c.call(d)
		mctest.Error(t, d.Err(), dataset.ErrInvalid, "dataset: "+path, c.want)
	}
}

func TestFailuresToRead(t *testing.T) {
	broken := errors.New("broken disk")
	mctest.Error(t, dataset.ReadFile("absent.csv").Err(), fs.ErrNotExist, "absent.csv")
	mctest.Error(t, dataset.Read(iotest.ErrReader(broken)).Err(), broken)
	for _, d := range []*dataset.Table{nil, {}, dataset.Read(nil)} {
		d.DropMissing().Labels("g")
		mctest.Error(t, d.Err(), dataset.ErrInvalid, "nil")
	}
}

func TestAModelRefusesTheColumnsOfAFailedTable(t *testing.T) {
	d := dataset.ReadFile("absent.csv")
	for _, observe := range []func(*model.Model, model.Expr){
		func(m *model.Model, mu model.Expr) { m.Observe("y", d.Floats("y"), model.Normal(mu, 1)) },
		func(m *model.Model, mu model.Expr) { m.Observe("y", d.Partial("y").Known, model.Normal(mu, 1)) },
		func(m *model.Model, mu model.Expr) { m.ObserveInts("y", d.Ints("y"), model.PoissonLog(mu)) },
	} {
		m := model.New()
		observe(m, m.Param("mu", model.Normal(0, 1)))
		_, err := m.Build()
		mctest.Error(t, err, model.ErrInvalid)
	}
}

func TestLevels(t *testing.T) {
	expect(t, fmt.Sprint(read("g\nyes\nno\nyes\n").Labels("g")), "[1 0 1] [no yes]")
	expect(t, fmt.Sprint(read("g\n10\n7\n007\n1e3\n-1\n").Labels("g")), "[3 2 1 4 0] [-1 007 7 10 1e3]")
	expect(t, fmt.Sprint(read("g\nZA\nNA\nAO\n").Labels("g", "NA")), "[2 0 1] [NA AO ZA]")
	expect(t, fmt.Sprint(read("g\nc\na\n").Labels("g", "c", "b")), "[0 2] [c b a]")
	expect(t, fmt.Sprint(read("é\nb\ná\n").Index("e\u0301", []string{"a\u0301", "b"})), "[1 0]")
	expect(t, fmt.Sprint(read(",y\nFiat,1\nAudi,2\n").Labels("")), "[1 0] [Audi Fiat]")
}

func TestMissingValues(t *testing.T) {
	d := read("g,x,y\nNone,NA,1\nb,5,None\n,,3\nc,7,4\n")
	expect(t, fmt.Sprint(d.Partial("x")), "{[5 7] [1 3] [0 2] [2 0 3 1]}")
	expect(t, fmt.Sprint(labelsOf(d.DropMissing("g", "y"), "g")), "[None c]")
	expect(t, fmt.Sprint(d.DropMissing().Ints("x"), d.Len(), d.Names(), d.Err()), "[7] 4 [g x y] <nil>")
}

func TestAWideHeaderIsListedFromTheLikelyName(t *testing.T) {
	d := read(strings.Repeat("x,", 99) + "Age\n" + strings.Repeat("1,", 99) + "1\n")
	d.Floats("age")
	mctest.Error(t, d.Err(), dataset.ErrInvalid, `has "Age", "x"`, "and 60 more")
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{"g,y\na,1\n", "T\n\n\"g\" \"y\"\n\"1\" \"a\nb\" 1\n", "# g;y\n#a;1,5\n\"\"\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range read(text).Names() {
			d := read(text)
			if p := d.Partial(name); d.Err() == nil && len(p.Known)+len(p.MissingRows) != d.Len() {
				t.Errorf("%q: column %q lost a row", text, name)
			}
		}
	})
}

func TestLevelsMayDifferOnlyInCase(t *testing.T) {
	d := dataset.Read(strings.NewReader("genotype\nAa\naa\n"))
	expect(t, fmt.Sprint(d.Labels("genotype", "aa")), "[1 0] [aa Aa]")
	expect(t, fmt.Sprint(d.Labels("genotype", "AA", "Aa", "aa")), "[1 2] [AA Aa aa]")
}
