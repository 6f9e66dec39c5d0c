package stancsv

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// A pair is how pandas writes an index of two levels: (0, 17), ('a', 17), or with
// NumPy 2, (np.int64(0), np.int64(17)).
var pair = regexp.MustCompile(`^\( *(?:np\.\w+\()?'?([^,;()']+)'?\)? *[,;] *(?:np\.\w+\()?(\d{1,15})\)? *\)$`)

// splitPairs replaces a column of (chain, draw), which ArviZ writes, by those two.
func (f *file) splitPairs() error {
	if slices.ContainsFunc(f.table.Columns, namesChain) {
		return nil
	}
	for i, c := range f.table.Columns {
		if !c.Text || !pair.MatchString(c.Labels[0]) {
			continue
		}
		chain, draw, err := f.splitPair(c)
		if err != nil {
			return err
		}
		// An index can also be stacked as (draw, chain). No run has so many short chains.
		const mostChainsPerDraw = 10
		if draws := distinct(draw.Values); len(chain.Labels) > mostChainsPerDraw*len(draws) || strings.HasPrefix(strings.TrimLeft(c.Name, "('"), "draw") {
			chain, draw = draw, numbered(chain)
		}
		chain.Name, draw.Name = "chain", "draw"
		f.table.Columns = slices.Replace(f.table.Columns, i, i+1, chain, draw)
		break
	}
	return nil
}

func (f *file) splitPair(c table.Column) (first, second table.Column, err error) {
	first.Text = true
	ids := map[string]float64{}
	for row, value := range c.Values {
		label := labelOf(c, value)
		match := pair.FindStringSubmatch(label)
		if match == nil {
			return first, second, f.errorf(f.table.Lines[row], "%q is not a pair of a chain and a draw, as %q above it is; mend the row, or delete it", table.Excerpt(label), table.Excerpt(c.Labels[0]))
		}
		if _, known := ids[match[1]]; !known {
			ids[match[1]], first.Labels = float64(len(ids)), append(first.Labels, match[1])
		}
		number, _ := strconv.ParseFloat(match[2], 64) // it is all digits
		first.Values, second.Values = append(first.Values, ids[match[1]]), append(second.Values, number)
	}
	return first, second, nil
}

// numbered reads a column's labels as numbers, if they all are.
func numbered(c table.Column) table.Column {
	values := make([]float64, len(c.Values))
	for i, label := range c.Values {
		var err error
		if values[i], err = strconv.ParseFloat(c.Labels[int(label)], 64); err != nil {
			return c
		}
	}
	return table.Column{Values: values}
}

func distinct(values []float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

// labelOf returns the text of a value in a column of labels or whole numbers.
func labelOf(c table.Column, value float64) string {
	if c.Text && value >= 0 && value < float64(len(c.Labels)) {
		return c.Labels[int(value)]
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
