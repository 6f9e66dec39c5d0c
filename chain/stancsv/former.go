package stancsv

import (
	"bufio"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// Files of the first layout have only the first three of the sampler's columns, or
// for a Hamiltonian method the first seven. They are still read, and added to.

func formerWidth(hamiltonian bool) int {
	if hamiltonian {
		return 7
	}
	return 3
}

// width returns how many of the sampler's columns the stream's file has.
func (s *stream) width() (int, error) {
	for lines := bufio.NewReader(s.log.Reader()); ; {
		line, err := lines.ReadString('\n')
		switch {
		case err != nil:
			return 0, err
		case line[0] != '#' && strings.Contains(line, ","+saturatedColumn+","):
			return len(samplerColumns), nil
		case line[0] != '#':
			return formerWidth(s.hamiltonian), nil
		}
	}
}

// trimRow fits a row that a [Writer] added to a file of the first layout to its header.
func trimRow(t *table.Table, cells []string) []string {
	width := len(samplerColumns) - (len(cells) - len(t.Columns))
	if width != formerWidth(true) && width != formerWidth(false) || width >= len(t.Columns) ||
		!slices.Equal(namesOf(t.Columns[:width]), samplerColumns[:width]) || t.Columns[width].Name == samplerColumns[width] || !settingsOf(t).ours() {
		return cells
	}
	return slices.Delete(cells, width, len(samplerColumns))
}
