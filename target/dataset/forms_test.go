package dataset_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/dataset"
)

func read(text string) *dataset.Table { return dataset.Read(strings.NewReader(text)) }

func labelsOf(d *dataset.Table, name string) (labels []string) {
	index, levels := d.Labels(name)
	if d.Err() != nil {
		return nil
	}
	for _, i := range index {
		labels = append(labels, levels[i])
	}
	return labels
}

func zipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	mctest.Must(w.Write([]byte(text)))
	_ = w.Close() // a buffer takes all
	return packed.String()
}

func TestFormsOfOneTable(t *testing.T) {
	const clean = "site,n,y\nMás 2,3,-0.5\n007,0,1234.5\n#4,12,2\n"
	const want = `["Más 2" "007" "#4"] [3 0 12] [-0.5 1234.5 2] <nil>`
	for _, text := range []string{
		clean, "\ufeff" + clean, strings.TrimSpace(clean), clean + "\n\n \n,,\n", zipped(clean),
		mctest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		mctest.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		mctest.Must(charmap.Windows1252.NewEncoder().String(clean)),
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", "\r\r\n"),
		strings.ReplaceAll(clean, "\n", ",,\n"), strings.ReplaceAll(clean, ",", " , "), strings.ReplaceAll(clean, ",", "\t"),
		strings.ReplaceAll(clean, ",", ";"),
		strings.Replace(clean, "Más 2", "Ma\u0301s\u00a02", 1),
		"Survey\n" + clean, "Survey, second wave\n" + clean, "Survey,,\n,,\n" + clean, "Survey; wave 2\n\n" + clean, "2024\n" + clean,
		"Exported by,someone\nSeed,1\n\n" + clean, "Rats, mice, voles\n\n" + clean, "sep=,\n" + clean, "```csv\n" + clean + "```\n",
		"# a \"note\n" + clean + "# end, of it\n", "# one, two, three\n" + clean, "# " + clean,
		"site,n,y\nMás 2,3,-0.5\nsite,n,y\n007,0,1234.5\n#4,12,2\n",
		"site;n;y\nMás 2;3;-0,5\n007;0;1.234,5\n#4;12;2\n",
		"site\tn\ty\nMás 2\t3,0\t−0,5\n007\t0\t1 234,5\n#4\t12\t2\n",
		"\"site\",\"n\",\"y\"\n\"Más 2\",\"3\",\"-0.5\"\n\"007\",\"0\",\"1,234.5\"\n\"#4\",\"12\",\"2\"\n",
		",site,n,y\n0,Más 2,3.0,-0.5\n1,007,0.0,1234.5\n2,#4,12.0,2.0\n",
		"\"\",\"site\",\"n\",\"y\"\n\"1\",\"Más 2\",3,-0.5\n\"2\",\"007\",0,1234.5\n\"3\",\"#4\",12,2\n",
		"\"site\",\"n\",\"y\"\n\"1\",\"Más 2\",3,-0.5\n\"2\",\"007\",0,1234.5\n\"3\",\"#4\",12,2\n",
		"\"site\" \"n\" \"y\"\n\"1\" \"Más 2\" 3 -0.5\n\"2\" \"007\" 0 1234.5\n\"3\" \"#4\" 12 2\n",
		"site\tn\ty\n1\tMás 2\t3\t-0.5\n2\t007\t0\t1234.5\n3\t#4\t12\t2\n",
		"#,site,n,y\n1,Más 2,3,-0.5\n2,007,0,1234.5\n3,#4,12,2\n",
		"site,note,n,y\nMás 2,\"a, b\n\n# \"\"c\"\"\n\",3,-0.5\n007,5\" pipe,0,1234.5\n#4,,12,2\n",
		"site;from;n;y;to\nMás 2;[0,5);3;-0,5;(1,2]\n007;[5,9);0;1234,5;(2,3]\n#4;x;12;2;y\n",
		"site,n,y,\nMás 2,3,-0.5,\n007,0,1234.5,check this\n#4,12,2,\n",
		"site,2019,n,y\nMás 2,1,3,-0.5\n007,1,0,1234.5\n#4,1,12,2\n",
	} {
		d := read(text)
		if got := fmt.Sprintf("%q %v %v %v", labelsOf(d, "site"), d.Ints("n"), d.Floats("y"), d.Err()); got != want {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestTablesOfLabels(t *testing.T) {
	for text, want := range map[string]string{
		"g\na\nb\ng\n":                          "a|b|g",
		"g\nSt Louis\nLe Sueur\n":               "St Louis|Le Sueur",
		"g\nSite 1\nSite 2\n":                   "Site 1|Site 2",
		"g\nAitkin\nSite 2\n7\n":                "Aitkin|Site 2|7",
		"g\nx\n1\n2\n":                          "x|1|2",
		"g\n\"St. Louis, MO\"\n#2\n":            "St. Louis, MO|#2",
		"g,h\na,b\nc,d":                         "a|c",
		"g,y\nSite 12,5\nSite 13,6\n":           "Site 12|Site 13",
		"g,y\na;b,5\nc;d,6\n":                   "a;b|c;d",
		"g,y\na,NA\nb,\nc,1\n":                  "a|b|c",
		"g,log y\na,x\n1,2\n":                   "a|1",
		"g,y\n1e3,1\n1000,2\n1.0,3\n":           "1e3|1000|1.0",
		"g,y\nNone,1\nNa,2\nTRUE,3\n":           "None|Na|TRUE",
		"g,y\nNone,1\nPartial,2\nTotal,2\n":     "None|Partial|Total",
		"g,y\n\"a;b\nc;d\ne;f\",1\n":            "a;b\nc;d\ne;f",
		"g,y\n#a,1\n#b,2\n":                     "#a|#b",
		"g,y\n\"two \r\nlines\",1\nb,2\n":       "two \nlines|b",
		"y,g\n1,\"say \"\"x\"\"\n\"\"y\"\"\"\n": "say \"x\"\n\"y\"",
	} {
		d := read(text)
		if got := strings.Join(labelsOf(d, "g"), "|"); got != want {
			t.Errorf("%q gives %q (%v), want %q", text, got, d.Err(), want)
		}
	}
}

func TestTablesOfNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"y\n0,5\n1\n-2,25\n":           "[0.5 1 -2.25]",
		"y\n0,5\n1\n2\n":               "[0.5 1 2]",
		"y\n1,5\n2,5\n3,5\n":           "[1.5 2.5 3.5]",
		"My data\n\ny\n1\n2\n":         "[1 2]",
		"\"y\"\n\"1\",5\n\"2\",6\n":    "[5 6]",
		"# x y\n1 2\n3 4\n":            "[2 4]",
		"  x    y\n  1  2.5\n 30    4": "[2.5 4]",
		"y,x\nTRUE,1\nfalse,2\nInf,3":  "[1 0 +Inf]",
		"x,y\n1,1234.567\n2,1":         "[1234.567 1]",
		"x,y\n1,1.234\n2,2.000\n":      "[1.234 2]",
		"x;y\n1;1,234\n2;2,000\n":      "[1.234 2]",
		"x;y\n0,5;1.234\n2;950\n":      "[1234 950]",
		"x;y\n0.5;1.234\n2;950\n":      "[1.234 950]",
		"x,y\n0.5,\"1,234\"\n2,950\n":  "[1234 950]",
		"id;y\n1.1;0,5\n1.2;1,25\n":    "[0.5 1.25]",
	} {
		d := read(text)
		if got := fmt.Sprint(d.Floats("y")); got != want {
			t.Errorf("%q gives %s (%v), want %s", text, got, d.Err(), want)
		}
	}
}

// Whatever encoding/csv writes comes back cell for cell.
func TestRandomTablesComeBack(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	pieces := []string{"a", "St Louis", "7", "007", "1e3", "0.5", ",", ";", "\"", "\n", "#", "[", "]", "é", "'", " "}
	for range 2000 {
		rows := make([][]string, 2+r.IntN(12))
		numeric := make([]bool, 2+r.IntN(4))
		for j := range numeric {
			numeric[j] = r.IntN(2) == 0
			rows[0] = append(rows[0], "c"+strconv.Itoa(j))
		}
		for i := 1; i < len(rows); i++ {
			for _, isNumber := range numeric {
				cell := strconv.FormatFloat(100*r.NormFloat64(), 'g', -1, 64)
				if !isNumber {
					cell = pieces[r.IntN(5)] + pieces[r.IntN(len(pieces))] + pieces[r.IntN(len(pieces))] + pieces[r.IntN(5)]
				}
				rows[i] = append(rows[i], cell)
			}
		}
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = []rune(",;\t")[r.IntN(3)], r.IntN(2) == 0
		if err := w.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		d := read(text.String())
		for j, name := range rows[0] {
			got := labelsOf(d, name)
			if numeric[j] {
				got = nil
				for _, v := range d.Floats(name) {
					got = append(got, strconv.FormatFloat(v, 'g', -1, 64))
				}
			}
			if !slices.EqualFunc(got, rows[1:], func(cell string, row []string) bool { return cell == row[j] }) {
				t.Fatalf("%q: column %s is %q (%v)", text.String(), name, got, d.Err())
			}
		}
	}
}
